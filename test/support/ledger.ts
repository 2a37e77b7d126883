import { type Budget, type Effect, Framebuffer, InputError } from 'ledloom';
import { loadEffect } from '../../src/timeline/layer/layer.js';
import { LayerStage } from '../../src/timeline/effect/stage.js';
import { artOf, contextWithoutPlayer } from './stage.js';

/** A budget that keeps books, and has no time limit. */
export function ledger({ bytes = Infinity, decoders = Infinity } = {}) {
  const held = new Map<unknown, { bytes: number; decoders: number; users: number }>();
  const total = (kind: 'bytes' | 'decoders') => [...held.values()].reduce((sum, cost) => sum + cost[kind], 0);
  const books = { peak: 0, limited: [] as string[] };
  const budget: Budget = {
    reserve(what, cost, key: unknown = {}) {
      const entry = held.get(key) ?? { bytes: 0, decoders: 0, ...cost, users: 0 };
      const isOver = total('bytes') + entry.bytes > bytes || total('decoders') + entry.decoders > decoders;
      if (entry.users === 0 && isOver) throw new InputError(`${what} is over the budget.`);
      entry.users++;
      held.set(key, entry);
      books.peak = Math.max(books.peak, total('bytes'));
      return () => void (--entry.users === 0 && held.delete(key));
    },
    limitTime: (what, work) => (books.limited.push(what), work()),
  };
  return Object.assign(books, { budget, bytes: () => total('bytes'), decoders: () => total('decoders') });
}

/** An effect that is loaded as a sign's request is. */
export async function requested(effect: Effect, budget: Budget | undefined, width = 16, height = 8) {
  const { context, errors, warnings, loads } = contextWithoutPlayer(width, height);
  const stop = () => context.subscription.unsubscribe();
  const node = await loadEffect(effect, new LayerStage({ ...context, budget })).catch((error) => {
    stop();
    throw error;
  });
  const art = (time = 0) => {
    const frame = new Framebuffer(width, height);
    node.draw(frame, time);
    return artOf(frame);
  };
  return { art, stop, loads, warnings, errors };
}
