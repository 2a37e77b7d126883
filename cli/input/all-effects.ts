import type { EffectType } from '../../src/index.js';

/** Plain text or pictures start sooner without the other effects, so those load when something may name one. */
export async function allEffects(): Promise<readonly EffectType[]> {
  return (await import('../../effects/index.js')).builtInEffects;
}
