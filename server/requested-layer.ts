import { closeSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { builtInEffects } from '../effects/index.js';
import { isJson } from '../src/base/json-files.js';
import { count, quote } from '../src/base/words.js';
import { type Effect, Framebuffer, InputError, type Size, type Stage } from '../src/index.js';
import { isPlainObject } from '../src/options/fields.js';
import type { Written } from '../src/options/written.js';
import { readLayer } from '../src/scene/read-layer.js';
import { loadEffect } from '../src/timeline/layer.js';
import { type Node, paintHeld } from '../src/timeline/node.js';
import { LayerStage } from '../src/timeline/stage.js';

// A layer that comes from a request: it reads only the assets, opens no socket, and has a bounded cost.

export const REQUEST_LIMITS = {
  bytes: 65_536,
  depth: 20,
  values: 2000,
  characters: 4000,
  /** A row or a column loads its layers twice, and each time counts. */
  layers: 100,
  /** The pixels of all layers together, in displays. */
  area: 50,
  speed: 100,
  /** In ms. */
  frameTime: 50,
};

const EFFECTS = builtInEffects.filter(({ definition }) => definition.name !== 'stream');

/** JSON as a file's values are, so that `"5"` is as good as `5`. The place of each is the path of its field. */
export function writtenJson(json: unknown): Written {
  let values = 0;
  const convert = (value: unknown, where: string | undefined, depth: number): Written => {
    const refuseOver = (amount: number, limit: number, unit: string): void => {
      if (amount > limit)
        throw new InputError(`this is over the limit of ${count(limit, unit)}. Send less.`, { where });
    };
    refuseOver(depth, REQUEST_LIMITS.depth, 'level');
    refuseOver(++values, REQUEST_LIMITS.values, 'value');
    if (Array.isArray(value))
      return {
        kind: 'list',
        items: value.map((item, index) => convert(item, `${where ?? ''}[${index}]`, depth + 1)),
        where,
      };
    if (isPlainObject(value)) {
      const entries = Object.entries(value).map(([key, item]) => {
        const path = where === undefined ? key.slice(0, 40) : `${where}.${key.slice(0, 40)}`;
        return { key, value: convert(item, path, depth + 1), where: path };
      });
      return { kind: 'map', entries, where };
    }
    const text = typeof value === 'string' ? value : value === null ? '' : JSON.stringify(value);
    refuseOver(text.length, REQUEST_LIMITS.characters, 'character');
    return { kind: 'text', text, isNull: value === null, where };
  };
  return convert(json, undefined, 0);
}

/** `assets` is a real path, with no link in it. */
export function requestedLayer(written: Written, assets: string | undefined): Effect {
  return limited(
    readLayer(
      confined(written, (path) => assetPath(assets, path)),
      EFFECTS,
    ),
  );
}

function confined(written: Written, resolvePath: (path: string) => string): Written {
  if (written.kind === 'text') return { ...written, resolvePath };
  if (written.kind === 'list')
    return { ...written, items: written.items.map((item) => confined(item, resolvePath)) };
  return {
    ...written,
    entries: written.entries.map((entry) => ({ ...entry, value: confined(entry.value, resolvePath) })),
  };
}

function assetPath(assets: string | undefined, path: string): string {
  if (assets === undefined)
    throw new InputError(
      'A request can name files only in the folder that "ledloom serve --assets DIR" offers.',
    );
  let real: string | undefined;
  try {
    real = realpathSync(resolve(assets, path));
  } catch {
    // One answer for all, so that it tells nothing of what lies outside.
  }
  if (!real?.startsWith(assets.endsWith(sep) ? assets : assets + sep) || !statSync(real).isFile())
    throw new InputError(
      `${quote(path)} is not a file among the assets. Put it there, and not just a link to it.`,
    );
  if (isJson(headOf(real)))
    throw new InputError(
      `${quote(path)} names other files, which a request may not. Name the sheet's image.`,
    );
  return real;
}

function headOf(file: string): Buffer {
  const head = Buffer.alloc(64);
  const descriptor = openSync(file, 'r');
  try {
    return head.subarray(0, readSync(descriptor, head));
  } finally {
    closeSync(descriptor);
  }
}

function limited(effect: Effect): Effect {
  return {
    name: effect.name,
    async load(stage) {
      let [layers, area] = [0, 0];
      const onLayer = ({ width, height, speed }: Stage): void => {
        const limits = REQUEST_LIMITS;
        if (++layers > limits.layers)
          throw new InputError(`There are more than ${limits.layers} layers. Use fewer.`);
        if ((area += width * height) > limits.area * stage.width * stage.height)
          throw new InputError(
            `The layers cover the display more than ${limits.area} times. Use fewer, or smaller regions.`,
          );
        if (speed > limits.speed)
          throw new InputError(`The speed is over the limit of ${limits.speed}. Lower it.`);
      };
      const node = await loadEffect(effect, LayerStage.of(stage).with({ onLayer }));
      refuseSlow(node, stage);
      return node;
    },
  };
}

/** The quicker of two drawings counts, as the machine may be busy with something else for one. */
function refuseSlow(node: Node, { width, height }: Size): void {
  const frame = new Framebuffer(width, height);
  const isSlowAt = (time: number): boolean => {
    const began = performance.now();
    paintHeld(node, frame, time);
    return performance.now() - began > REQUEST_LIMITS.frameTime;
  };
  if (isSlowAt(29.9) && isSlowAt(19.9))
    throw new InputError(
      `A frame of this takes more than ${REQUEST_LIMITS.frameTime} ms to draw. Make it simpler.`,
    );
}
