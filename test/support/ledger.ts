import { type Effect, Framebuffer } from 'ledloom';
import { Subscription } from 'rxjs';
import { SharedBudget, limitsForThisMachine } from '../../server/budget.js';
import { RequestBudget } from '../../server/request-budget.js';
import { loadEffect } from '../../src/timeline/layer/layer.js';
import { LayerStage } from '../../src/timeline/effect/stage.js';
import { artOf, contextWithoutPlayer } from './stage.js';

/** A sign's real budget, with totals of what is reserved in it. */
export function ledger({ bytes = Infinity, videos = Infinity } = {}) {
  const shared = new SharedBudget({ ...limitsForThisMachine(), bytes, videos });
  const budget = new RequestBudget(shared, { width: 16, height: 8 }, new Subscription(), undefined);
  // The totals are of files and text alone, without the pictures that each layer keeps.
  budget.addLayer = () => undefined;
  return { budget, bytes: () => shared.total('bytes'), videos: () => shared.total('videos') };
}

/** An effect that is loaded as a sign's request is. */
export async function requested(effect: Effect, budget: RequestBudget | undefined, width = 16, height = 8) {
  const { context, errors, warnings } = contextWithoutPlayer(width, height);
  const stop = () => context.subscription.unsubscribe();
  const node = await loadEffect(effect, new LayerStage({ ...context, budget })).catch((error) => {
    stop();
    throw error;
  });
  const art = (time = 0) => {
    const frame = new Framebuffer(width, height);
    budget?.resetWork();
    node.draw(frame, time);
    return artOf(frame);
  };
  return { art, stop, warnings, errors };
}
