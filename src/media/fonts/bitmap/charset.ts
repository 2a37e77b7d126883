import { quote } from '../../../base/words.js';

/** Turns one of a bitmap font's codes into Unicode's. */
export type Charset = (code: number) => number | undefined;

/** Character sets whose codes are Unicode's, spelled without punctuation. */
const UNICODE_COMPATIBLE =
  /^(iso10646.*|unicode.*|iso88591|latin1|iso646.*|(us)?ascii.*|.*fontspecific.*|.?)$/;
const ONE_BYTE = /^(?:iso8859(?<part>\d+)|koi8(?<country>[ru])|(?:microsoft|windows)?(?:cp)?(?<page>125\d))$/;

/** The character set that X11 names by a registry and an encoding, wherever the hyphens fall. */
export function charsetOf(registry: string, encoding: string): Charset | undefined {
  const name = `${registry}${encoding}`.toLowerCase().replace(/[^a-z\d]/g, '');
  if (UNICODE_COMPATIBLE.test(name)) return (code) => code;
  const groups: Partial<Record<string, string>> | undefined = ONE_BYTE.exec(name)?.groups;
  if (!groups) return undefined;
  const { part, country, page } = groups;
  try {
    const decoder = new TextDecoder(
      part ? `iso-8859-${part}` : country ? `koi8-${country}` : `windows-${page}`,
    );
    return (code) => (code < 256 ? decoder.decode(Uint8Array.of(code)).codePointAt(0) : undefined);
  } catch {
    return undefined;
  }
}

export function unknownCharset(registry: string, encoding: string): string {
  return `the font is encoded as ${quote(`${registry}-${encoding}`)}, not Unicode. Use its ISO10646 edition.`;
}
