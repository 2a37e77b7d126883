import { round } from '../base/numbers.js';
import { type Trial, runTrial } from './trial.js';
import type { Tuning } from './tuning.js';

const MOST_LAYERS_TRIED = 16;

/** Plays the scene without each layer in turn, to find which one saves most of a cost. */
export async function costliestLayer(
  trial: Trial,
  cost: 'busTime' | 'cpuTime',
): Promise<Tuning['costliestLayer']> {
  const { conditions, layers, prediction } = trial;
  if (layers.length === 1) return { name: layers[0], share: 1 };
  // Use the same frame rate as the full run, so that the time saved is not spent on more frames.
  const fps = Math.min(
    prediction.droppedFrames > 0 ? prediction.predictedFps : Infinity,
    conditions.options.fps,
  );
  const shares = [];
  for (const [without, name] of layers.slice(0, MOST_LAYERS_TRIED).entries()) {
    const rest = await runTrial({ ...conditions, options: { ...conditions.options, fps }, without });
    shares.push({ name, share: round(1 - rest[cost] / trial[cost], 2) });
  }
  return shares
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share)
    .at(0);
}
