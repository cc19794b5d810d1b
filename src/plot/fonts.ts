import { type Font, openSync } from "fontkit";
import { builtFile } from "../files/package.js";

export const FONT_FAMILY = "DejaVu Sans";

export const FONT_FILES = {
  regular: builtFile("fonts/DejaVuSans.ttf"),
  bold: builtFile("fonts/DejaVuSans-Bold.ttf"),
};

const font = openSync(FONT_FILES.regular) as Font;
/** Plotly measures each label many times. */
const advances = new Map<string, number>();

/** In multiples of the font size. */
export const ASCENT: number = font.ascent / font.unitsPerEm;
export const DESCENT: number = -font.descent / font.unitsPerEm;

export function textWidth(text: string, fontSize: number): number {
  const advance = advances.get(text) ?? font.layout(text).advanceWidth;
  advances.set(text, advance);
  return (advance * fontSize) / font.unitsPerEm;
}

/** The characters of an SVG's text that the font lacks. */
export function missingGlyphs(svg: string): string[] {
  const text = svg.replace(/<[^>]*>|[\s\p{Default_Ignorable_Code_Point}]/gu, "");
  return [...new Set(text)].filter(
    (one) => !font.hasGlyphForCodePoint(one.codePointAt(0) as number),
  );
}
