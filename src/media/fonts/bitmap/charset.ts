import { quote } from '../../../base/words.js';

/** Turns one of a bitmap font's codes into Unicode's. */
export type Charset = (code: number) => number | undefined;

/** Character sets whose codes are Unicode's, spelled without punctuation. */
const UNICODE_COMPATIBLE =
  /^(iso10646.*|unicode.*|iso88591|latin1|iso646.*|(us)?ascii.*|.*fontspecific.*|.?)$/;
const ONE_BYTE = /^(?:iso8859(?<part>\d+)|koi8(?<country>[ru])|(?:microsoft|windows)?(?:cp)?(?<page>125\d))$/;
const OTHER_NAMES = [
  [/^(win(dows)?(roman|ansi)|microsoftansi|ansi)/, 'windows-1252'],
  [/^(apple|mac)roman/, 'macintosh'],
  [/^(ibm)?(cp)?866/, 'ibm866'],
] as const;
/** Their codes take two bytes. */
const EAST_ASIAN = /^(jisx?(02(08|12|13)|c6226)|gb|ksc|ksx|big5|cns)/;

/**
 * The character set that X11 names by a registry and an encoding, wherever the hyphens fall. Of an unknown one, only
 * ASCII is taken, which nearly all share.
 */
export function charsetOf(registry: string, encoding: string): Charset | undefined {
  const name = `${registry}${encoding}`.toLowerCase().replace(/[^a-z\d]/g, '');
  if (UNICODE_COMPATIBLE.test(name)) return (code) => code;
  if (EAST_ASIAN.test(name)) return undefined;
  try {
    const decoder = new TextDecoder(labelOf(name) ?? name);
    return (code) => (code < 256 ? decoder.decode(Uint8Array.of(code)).codePointAt(0) : undefined);
  } catch {
    return (code) => (code < 128 ? code : undefined);
  }
}

function labelOf(name: string): string | undefined {
  const groups: Partial<Record<string, string>> | undefined = ONE_BYTE.exec(name)?.groups;
  if (!groups) return OTHER_NAMES.find(([pattern]) => pattern.test(name))?.[1];
  const { part, country, page } = groups;
  return part ? `iso-8859-${part}` : country ? `koi8-${country}` : `windows-${page}`;
}

export function unknownCharset(registry: string, encoding: string): string {
  return `the font is encoded as ${quote(`${registry}-${encoding}`)}, not Unicode. Use its ISO10646 edition.`;
}
