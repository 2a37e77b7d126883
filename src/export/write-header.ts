import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { resolvePackageFile } from '../base/require.js';
import { hex, listOf } from '../base/words.js';
import { type Steps, splitLength } from './encode-steps.js';
import type { Pass } from './record-pass.js';

/** The words of C and C++, and the names that a program of this kind is sure to have already. */
const TAKEN = new Set(
  `alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t class co_await
  co_return co_yield compl concept const const_cast consteval constexpr constinit continue decltype default delete do
  double dynamic_cast else enum explicit export extern false float for friend goto if inline int long mutable namespace
  new noexcept not not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires restrict
  return short signed sizeof static static_assert static_cast struct switch template this thread_local throw true try
  typedef typeid typename typeof union unsigned using virtual void volatile wchar_t while xor xor_eq
  clock defined delay exit index linux log loop main millis offsetof player rand random send setup std time tone unix`.split(
    /\s+/,
  ),
);

/** The most bytes that an array may have on AVR. */
const AVR_ARRAY_LIMIT = 32_767;
const BYTES_A_LINE = 24;

/** A name that is safe in C and C++. Nothing else that a user wrote gets into a header. */
export function identifierFor(name: string): string {
  const plain = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^a-z\d]+/gi, '_')
    .replace(/^_|_$/g, '')
    .slice(0, 48);
  const isUnsafe = TAKEN.has(plain) || /^(\d|ledloom)|_t$/i.test(plain) || /^[A-Z][A-Z\d_]+$/.test(plain);
  return plain === '' ? 'animation' : isUnsafe ? `animation_${plain}` : plain;
}

export async function writeHeader(
  name: string,
  pass: Pass,
  { bytes, loopsTo }: Steps,
  passes: number,
): Promise<string> {
  const player = await readFile(
    join(dirname(resolvePackageFile('ledloom/package.json')), 'assets/player.h'),
    'utf8',
  );
  // Two different animations of one name should not compile, where a plain guard would leave one out.
  const guard = `LEDLOOM_${createHash('sha256').update(name).update(bytes).digest('hex').slice(0, 16).toUpperCase()}`;
  const longest = [...pass.startUp, ...pass.frames.flatMap(({ transfers }) => transfers)].reduce(
    (most, each) => Math.max(most, each.bytes.length),
    0,
  );
  const chips = pass.display.chips.map((chip) => `${chip.board ?? chip.name} at ${hex(chip.address)}`);
  const lines = Array.from({ length: Math.ceil(bytes.length / BYTES_A_LINE) }, (_, line) =>
    bytes.subarray(line * BYTES_A_LINE, (line + 1) * BYTES_A_LINE).join(','),
  );
  const steps = `ledloom_steps_of_${name}`;
  const refusalOnAvr = `#ifdef __AVR__
#error "${name} is over the ${AVR_ARRAY_LIMIT} bytes of an array on AVR. Export it shorter, or with a lower --fps."
#endif
`;
  return `/* Made by "ledloom export", for ${listOf(chips, 'and')}.

     ledloom_player player;
     ledloom_start(&player, &${name}, send, NULL);
     uint32_t wait = ledloom_tick(&player, now_ms);

   The player below is under ledloom's MIT licence. The animation is its maker's. */

${player}
#ifndef ${guard}
#define ${guard}

#if LEDLOOM_MAX_WRITE < ${longest}
#error "${name} has writes of ${longest} bytes. Raise LEDLOOM_MAX_WRITE, or export it with a lower --max-write."
#endif
${bytes.length > AVR_ARRAY_LIMIT ? refusalOnAvr : ''}
static const uint8_t ${steps}[] LEDLOOM_FLASH = {
  ${lines.join(',\n  ')}
};

static const ledloom_animation ${name} LEDLOOM_UNUSED = {
  ${steps}, ${steps} + ${loopsTo}, ${splitLength(pass.length).whole}UL, ${passes === Infinity ? 0 : passes}U
};

#endif
`;
}
