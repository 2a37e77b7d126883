import type { FirmwareValue } from './export-options.js';
import type { Variable } from './levels.js';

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

/** A name that is safe in C and C++. Nothing that a user wrote gets into a header but as such a name. */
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

/** Names the constants for an animation's values, such as UI_MOOD and UI_MOOD_ANGRY. */
export function describeVariables(animation: string, variables: readonly Variable[]): FirmwareValue[] {
  const taken = new Set<string>();
  const claim = (prefix: string, word: string): string => {
    const wanted = `${prefix}_${capitalsFor(word)}`;
    let constant = wanted;
    for (let twin = 2; taken.has(constant); twin++) constant = `${wanted}_${twin}`;
    taken.add(constant);
    return constant;
  };
  const constants = variables.map(({ name }) => claim(animation.toUpperCase(), name));
  return variables.map(({ name, levels, scale }, index) => ({
    name,
    constant: constants[index],
    words: levels.flatMap(({ word, from }) =>
      word === undefined ? [] : { word, constant: claim(constants[index], word), number: from },
    ),
    steps: levels.flatMap(({ value }) => (typeof value === 'number' ? value : [])),
    scale,
  }));
}

/** Letters that C lacks become their code points, as in U732B. */
function capitalsFor(word: string): string {
  const plain = word
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/(?![a-zA-Z\d])[\p{L}\p{N}\p{So}]/gu, (letter) => ` U${letter.codePointAt(0)?.toString(16)} `)
    .replace(/[^a-z\d]+/gi, '_')
    .slice(0, 48)
    .replace(/^_|_$/g, '');
  return plain.toUpperCase() || 'BLANK';
}
