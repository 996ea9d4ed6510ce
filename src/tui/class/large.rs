//! Text in letters that a room can read from a projector.

use font8x8::legacy::BASIC_LEGACY;

const HEIGHT: u16 = 4;
/// By the corners that are inked: top left, top right, bottom left, bottom right.
const QUARTERS: [char; 16] =
    [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'];

/// The rows of `text` in one line, or else in two that part at `cut`.
pub fn rows_cut_at(text: &str, cut: Option<usize>, width: u16) -> Option<Vec<String>> {
    if let Some(whole) = rows(text, width) {
        return Some(whole);
    }
    let (first, second) = text.split_at(cut?);
    let narrow_rows = |half: &str| rows(half.trim(), width.min(4 * half.len() as u16));
    Some([narrow_rows(first)?, narrow_rows(second)?].concat())
}

/// The rows of ASCII `text`, with 8 or else 4 columns to a letter, if it fits in `width`.
fn rows(text: &str, width: u16) -> Option<Vec<String>> {
    let columns = [8, 4].into_iter().find(|columns| columns * text.len() <= width.into())?;
    let cell = |glyph: [u8; 8], row: usize, column: usize| {
        let (left, right) =
            if columns == 8 { (column, column) } else { (2 * column, 2 * column + 1) };
        let pair = |dots: u8| usize::from(dots >> left & 1 | (dots >> right & 1) << 1);
        QUARTERS[pair(glyph[2 * row]) | pair(glyph[2 * row + 1]) << 2]
    };
    let row = |row: usize| {
        let glyphs = text.bytes().map(|byte| BASIC_LEGACY[usize::from(byte & 0x7f)]);
        glyphs.flat_map(|glyph| (0..columns).map(move |at| cell(glyph, row, at))).collect()
    };
    (!crate::text::ascii_only()).then(|| (0..HEIGHT.into()).map(row).collect())
}
