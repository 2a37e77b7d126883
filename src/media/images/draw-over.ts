/** Draws one RGBA pixel over another, as PNG does: in sRGB levels, which are not premultiplied. */
export function drawOver(canvas: Uint8Array, to: number, source: Uint8Array, from: number): void {
  const above = source[from + 3];
  if (above === 0) return;
  const below = (canvas[to + 3] * (255 - above)) / 255;
  for (let channel = 0; channel < 3; channel++)
    canvas[to + channel] = Math.round(
      (source[from + channel] * above + canvas[to + channel] * below) / (above + below),
    );
  canvas[to + 3] = Math.round(above + below);
}
