/** A reason to refuse an image, to be put after its name. */
export class ImageProblem extends Error {}

export function cutOff(format: string): ImageProblem {
  return new ImageProblem(`the ${format} file is cut off. Save or download it again.`);
}
