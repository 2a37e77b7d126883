import { type Subject, Subscription } from '../base/rxjs.js';
import { isChip } from '../display/tile-layout.js';
import type { Wall } from '../display/wall.js';
import type { Breath } from '../timeline/breath/breath.js';
import type { Effect } from '../timeline/effect/effect.js';
import { layer, loadEffect } from '../timeline/layer/layer.js';
import { loopLengthOf } from '../timeline/nodes/lengths.js';
import { Loaded } from '../timeline/nodes/loaded.js';
import type { Node } from '../timeline/nodes/node.js';
import type { SceneContext } from '../timeline/effect/scene-context.js';
import { LayerStage } from '../timeline/effect/stage.js';

/** What a player gives each of its scenes. */
export type PlayerContext = Omit<
  SceneContext,
  keyof ReturnType<typeof displayContextOf> | 'subscription' | 'breaths'
>;

/** What to load, and how. */
export interface SceneOrder {
  readonly effect: Effect;
  /** How many times it plays, if not as it says itself. */
  readonly loop?: number | undefined;
  readonly context: PlayerContext & { readonly seeks$: Subject<void> };
}

/** What loading has shown a scene to do. A part that loads later, such as a slide, can add to it. */
interface Traits {
  /** It follows something from outside. */
  isLive: boolean;
  readsDate: boolean;
  /** It has warned or failed. */
  hasComplained: boolean;
}

/** A scene as it is loaded for one display. */
interface Version {
  /** What plays: the effect, repeated if so ordered. */
  readonly node: Node;
  /** The effect itself. */
  readonly content: Node;
  readonly breaths: readonly Breath[];
  readonly traits: Readonly<Traits>;
  readonly subscription: Subscription;
}

const MOST_WARNINGS = 100;

/** A scene, a page or an added layer. It stays the same object when it is loaded again for another display. */
export class LoadedScene extends Loaded {
  private constructor(
    readonly order: SceneOrder,
    private version: Version,
    subscription: Subscription,
  ) {
    super(version.node, subscription);
  }

  /** Touches no LED. `subscription` has all that it subscribes to from the first moment, so it can stop a load too. */
  static async load(order: SceneOrder, wall: Wall, subscription: Subscription): Promise<LoadedScene> {
    try {
      return new LoadedScene(order, await loadVersion(order, wall, subscription), subscription);
    } catch (error) {
      subscription.unsubscribe();
      throw error;
    }
  }

  get content(): Node {
    return this.version.content;
  }

  get breaths(): readonly Breath[] {
    return this.version.breaths;
  }

  get traits(): Readonly<Traits> {
    return this.version.traits;
  }

  /** If it cannot be loaded for that display, this rejects, and it shows nothing from then on. */
  async reload(wall: Wall): Promise<void> {
    const nothing = { ...this.order, effect: { load: () => ({ draw() {}, nextChange: () => Infinity }) } };
    try {
      this.replace(await loadVersion(this.order, wall, this.subscription));
    } catch (error) {
      this.replace(await loadVersion(nothing, wall, this.subscription));
      throw error;
    }
  }

  private replace(version: Version): void {
    this.version.subscription.unsubscribe();
    this.version = version;
    this.node = version.node;
  }
}

function displayContextOf(
  wall: Wall,
): Pick<SceneContext, 'width' | 'height' | 'color' | 'ring' | 'regions' | 'breathStep' | 'now' | 'elapsed'> {
  const { width, height, color, scheduler, layout } = wall;
  const breathSteps = layout.tiles.filter(isChip).map(({ grid }) => grid.breathStep ?? 0);
  return {
    width,
    height,
    color,
    ring: layout.settings.ring,
    regions: layout.regions,
    breathStep: Math.max(0, ...breathSteps) || undefined,
    now: wall.timeOfDay,
    elapsed: () => scheduler.now(),
  };
}

async function loadVersion(
  { effect, loop, context }: SceneOrder,
  wall: Wall,
  owner: Subscription,
): Promise<Version> {
  const subscription = new Subscription();
  owner.add(subscription);
  const breaths: Breath[] = [];
  const traits: Traits = { isLive: false, readsDate: false, hasComplained: false };
  const warned = new Set<string>();
  const stage = new LayerStage({
    ...displayContextOf(wall),
    ...context,
    subscription,
    breaths,
    now() {
      traits.readsDate = true;
      return wall.timeOfDay();
    },
    onLiveSource() {
      traits.isLive = true;
    },
    onError(error) {
      traits.hasComplained = true;
      context.onError(error);
    },
    onWarning(message, where) {
      const warning = where === undefined ? message : `${where}: ${message}`;
      if (warned.has(warning) || warned.size >= MOST_WARNINGS) return;
      warned.add(warning);
      traits.hasComplained = true;
      context.onWarning(warned.size < MOST_WARNINGS ? warning : `${warning} Further warnings are left out.`);
    },
  });
  try {
    const content = await loadEffect(effect, stage);
    const loopsByItself = loop === Infinity && content.duration === Infinity;
    const playsAsItIs = loop === undefined || loopsByItself || loopLengthOf(content) === undefined;
    const repeated = (): Effect => layer({ name: effect.name, load: () => content }, { repeat: loop });
    const node = playsAsItIs ? content : await loadEffect(repeated(), stage);
    return { node, content, breaths, traits, subscription };
  } catch (error) {
    subscription.unsubscribe();
    throw error;
  }
}
