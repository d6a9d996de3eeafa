// A large grid arrives folded: a row has its name, and a number for each cell. A row gets its cells
// when something needs them, and the browser lays them out only while they are near the screen.

const grid = document.querySelector("#grid");
const unfolder = document.querySelector("#unfold");
let unfoldsAll = false;

/** Gives the row its cells, if it has none yet. */
export function filled(row) {
  if (!row?.dataset.cells) return row;
  const kinds = [...grid.querySelector("tbody > template").content.children];
  const headings = [...grid.tHead.querySelector(".days").cells];
  const cells = row.dataset.cells.split(" ").map((kind, column) => {
    const cell = kinds[kind].cloneNode(true);
    cell.classList.add(...headings[column + 1].classList);
    return cell;
  });
  delete row.dataset.cells;
  row.append(...cells);
  return row;
}

export function unfold(row) {
  delete filled(row).dataset.folded;
}

const watcher = new IntersectionObserver(
  (entries) => {
    for (const { target: row, isIntersecting } of entries) {
      if (isIntersecting || unfoldsAll) unfold(row);
      // A hidden cell would lose the focus.
      else if (!row.querySelector("[tabindex]")) row.dataset.folded ??= "";
    }
  },
  { root: grid.parentElement, rootMargin: "150px 0px" },
);

function watch() {
  watcher.disconnect();
  if (grid.querySelector("tbody > template")) for (const row of grid.tBodies[0].rows) watcher.observe(row);
}

const unfoldAll = () => [...grid.tBodies[0].rows].forEach(unfold);

watch();
grid.addEventListener("redrawn", watch);
addEventListener("beforeprint", unfoldAll);
addEventListener("afterprint", watch);
unfolder?.addEventListener("click", () => {
  unfoldsAll = true;
  unfoldAll();
});
