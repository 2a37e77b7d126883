import { readFileSync, readdirSync } from 'node:fs';
import wabt from 'wabt';
import { builtInEffects } from '../effects/index.js';
import { openApi } from '../server/remote/openapi.js';
import { BODIES } from '../server/remote/requests.js';
import { hex } from '../src/base/words.js';
import { CHIPS } from '../src/chips/catalogue.js';
import { lightFields } from '../src/display/panel/light-options.js';
import { boardTileFields, displayFields, hostTileFields, tileFields } from '../src/display/options.js';
import { listBoards } from '../src/index.js';
import type { Fields } from '../src/options/fields.js';
import { playFields } from '../src/player/player.js';
import { displaySchema, sceneSchema } from '../src/scene/json-schema.js';
import { exampleCommand, optionRows } from '../src/scene/option-rows.js';
import { signFields } from '../src/sign/sign.js';
import { filterFields } from '../src/timeline/filters/filter-option.js';
import { layerFields } from '../src/timeline/layer/layer-options.js';
import { poseOptions } from '../src/timeline/motion/pose.js';

const TABLES: Readonly<Record<string, Fields>> = {
  layer: layerFields,
  transform: poseOptions,
  filters: filterFields,
  play: playFields,
  sign: signFields,
  notification: BODIES.notification,
  tile: tileFields,
  light: lightFields,
  board: boardTileFields,
  send: hostTileFields,
  display: displayFields,
  ...Object.fromEntries(Object.entries(CHIPS).map(([name, { options }]) => [name, options])),
};

function tableOf(fields: Fields): string {
  const rows = optionRows(fields).map(({ name, takes, usual, about }) => {
    const spelt = usual === '' || usual === 'required' ? usual : `\`${usual}\``;
    return `| \`${name}\` | ${takes} | ${spelt} | ${about} |`;
  });
  return ['| option | takes | default | meaning |', '| --- | --- | --- | --- |', ...rows].join('\n');
}

function gallery(): string {
  const sections = builtInEffects.map(({ definition }) => {
    const { name, about, options } = definition;
    const picture =
      name === 'stream' ? 'See [Network](network.md#in).' : `![${name}](pictures/effects/${name}.gif)`;
    const example = definition.example ? [`\`\`\`sh\n${exampleCommand(definition)}\n\`\`\``] : [];
    return [`## ${name}`, about, picture, ...example, tableOf(options)].join('\n\n');
  });
  const index = builtInEffects.map(({ definition: { name } }) => `[${name}](#${name})`).join(' · ');
  return [index, ...sections].join('\n\n');
}

function boards(): string {
  const rows = listBoards().map(
    ({ name, about, width, height, color, digits, chip, address }) =>
      `| \`${name}\` | ${about} | ${digits ? `${digits} digits` : `${width}x${height}`}${color ? ', colour' : ''} | \`${chip}\` | ${hex(address)} |`,
  );
  return ['| name | board | size | chip | address |', '| --- | --- | --- | --- | --- |', ...rows].join('\n');
}

const LISTS: Readonly<Record<string, (() => string) | undefined>> = { gallery, boards };

async function assembleSimd(): Promise<string> {
  const module = (await wabt()).parseWat('simd.wat', readFileSync('src/graphics/simd.wat', 'utf8'));
  const base64 = Buffer.from(module.toBinary({}).buffer).toString('base64');
  return `// Assembled from simd.wat by "npm run generate".\nexport const SIMD_BYTES =\n  '${base64}';\n`;
}

/** What each file that is made from others should hold. In a doc, that is the parts between markers. */
export async function generatedTexts(): Promise<Map<string, string>> {
  const filled = (doc: string): string =>
    doc.replace(
      /<!-- generated: (\w+) -->[^]*?<!-- end -->/g,
      (_old, name: string) =>
        `<!-- generated: ${name} -->\n\n${LISTS[name]?.() ?? tableOf(TABLES[name])}\n\n<!-- end -->`,
    );
  const docs = readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []));
  return new Map([
    ['schema/scene.json', `${JSON.stringify(sceneSchema(builtInEffects))}\n`],
    ['schema/display.json', `${JSON.stringify(displaySchema())}\n`],
    ['schema/openapi.json', `${JSON.stringify(openApi(), undefined, 2)}\n`],
    ['src/graphics/simd-bytes.ts', await assembleSimd()],
    ...docs.map((file) => [file, filled(readFileSync(file, 'utf8'))] as const),
  ]);
}
