//! Blocks dealt out to pages, and the contents that lists where they fell.

use super::blocks::{Block, Entry, Holder, Setter};
use super::html::{element, tag};
use super::style::{self, ROOM, WIDTH};
use std::rc::Rc;

const FOOTER: &str =
    "Made with Otolith, which is not a NOAA product. Nothing here is management advice.";
/// A single page is tried in type of each quarter of a point between these sizes.
const LARGEST_TYPE: f64 = 10.0;
const SMALLEST_TYPE: f64 = 6.0;
/// For what no size fits on one page.
const OVERFLOWING: Setter = Setter { size: 7.5, charts: 0.7 };
/// What a line of the contents leaves for its page number, in points.
const NUMBER_ROOM: f64 = 45.0;

pub struct Page {
    size: f64,
    blocks: Vec<Block>,
    /// Whether its first row goes on from the page before.
    is_continued: bool,
}

fn are_held_together(a: &Block, b: &Block) -> bool {
    a.holder.as_ref().zip(b.holder.as_ref()).is_some_and(|(a, b)| Rc::ptr_eq(a, b))
}

/// Of blocks that stand on one page.
fn height(blocks: &[Block]) -> f64 {
    let holders = blocks.chunk_by(are_held_together).filter_map(|run| run[0].holder.as_ref());
    holders.map(|holder| holder.height).chain(blocks.iter().map(|block| block.height)).sum()
}

/// Each page takes as much as fits, up to the last place where a break is welcome.
pub fn paginated(setter: Setter, blocks: Vec<Block>) -> Vec<Page> {
    let (mut pages, mut start) = (Vec::new(), 0);
    while start < blocks.len() {
        let ends =
            (start + 2..=blocks.len()).take_while(|&end| height(&blocks[start..end]) <= ROOM);
        let most = ends.last().unwrap_or(start + 1);
        let is_welcome = |&end: &usize| end == blocks.len() || !blocks[end - 1].keeps_next;
        let end = (start + 1..=most).rfind(is_welcome).unwrap_or(most);
        let is_continued = start > 0 && are_held_together(&blocks[start - 1], &blocks[start]);
        pages.push(Page { size: setter.size, blocks: blocks[start..end].to_vec(), is_continued });
        start = end;
    }
    pages
}

/// In the largest type that fits. Only if none does are the charts left out, and what will not fit
/// even then takes more pages: no word is ever cut.
pub fn on_one_page(set: impl Fn(Setter) -> Vec<Block>) -> Vec<Page> {
    let sizes = (0..).map(|step| LARGEST_TYPE - f64::from(step) / 4.0);
    let sizes = sizes.take_while(|&size| size >= SMALLEST_TYPE);
    // The charts shrink faster than the type.
    let full = sizes.clone().map(|size| Setter { size, charts: 0.12 * size - 0.2 });
    let bare = sizes.map(|size| Setter { size, charts: 0.0 });
    let mut tries = full.chain(bare).map(|setter| (setter, set(setter)));
    let found = tries.find(|(_, blocks)| height(blocks) <= ROOM);
    let (setter, blocks) = found.unwrap_or_else(|| (OVERFLOWING, set(OVERFLOWING)));
    paginated(setter, blocks)
}

/// The pages that go between these two runs, and list the headings of both.
pub fn contents(before: &[Page], after: &[Page]) -> Vec<Page> {
    let setter = Setter::USUAL;
    let opening = "<nav aria-label=\"Contents\">".to_owned();
    let holder =
        Rc::new(Holder { openings: [opening.clone(), opening], closing: "</nav>", height: 0.0 });
    let line = |Entry { title, is_part }: &Entry, number: usize| {
        let style = if *is_part { &style::PART_ENTRY } else { &style::CHAPTER_ENTRY };
        let parts = tag("span", title) + &tag("span", &number.to_string());
        Block {
            html: element(&format!("{} href=\"#page-{number}\"", style.opening()), &parts),
            height: style.height(title, WIDTH - NUMBER_ROOM, setter.size),
            keeps_next: *is_part && number > before.len(),
            holder: Some(holder.clone()),
            entry: None,
        }
    };
    let set = |own_pages: usize| {
        let numbered =
            before.iter().zip(1..).chain(after.iter().zip(before.len() + own_pages + 1..));
        let mut blocks = vec![setter.text(&style::PART, "Contents")];
        for (page, number) in numbered {
            blocks.extend(
                page.blocks.iter().flat_map(|block| &block.entry).map(|entry| line(entry, number)),
            );
        }
        paginated(setter, blocks)
    };
    // The numbers do not change how many pages it takes.
    set(set(0).len())
}

impl Page {
    /// It is page `number` of `count`.
    pub fn html(&self, number: usize, count: usize) -> String {
        let runs = self.blocks.chunk_by(are_held_together).enumerate().map(|(position, run)| {
            let rows = String::from_iter(run.iter().map(|block| block.html.as_str()));
            let Some(holder) = &run[0].holder else { return rows };
            let opening = &holder.openings[usize::from(position == 0 && self.is_continued)];
            [opening, &rows, holder.closing].concat()
        });
        let folio = if count > 1 {
            tag("span", &format!("Page {number} of {count}"))
        } else {
            String::new()
        };
        let footer = element("p class=\"footer\"", &(tag("span", FOOTER) + &folio));
        let opening =
            format!("div class=\"page\" id=\"page-{number}\" style=\"--size:{}pt\"", self.size);
        element(&opening, &(element("div", &String::from_iter(runs)) + &footer)) + "\n"
    }
}
