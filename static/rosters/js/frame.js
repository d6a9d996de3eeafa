// Fits the grid into the window, so that its dates, its cover and its legend all stay in view.

import "./filter.js";
import "./rows.js";

const grid = document.querySelector("#grid");
const frame = grid.parentElement;
const legend = document.querySelector('[data-part="legend"]');
const LEAST_ROWS = 5; // Of people. With less room than that, the page scrolls to the grid first.

function fit() {
  // Cover may take a quarter of the window. Its further rows show at the grid's end.
  const cover = grid.tFoot.getBoundingClientRect();
  const ends = [...grid.tFoot.rows].map((row) => row.getBoundingClientRect().bottom - cover.top);
  const shown = ends.findLast((end) => end <= innerHeight / 4) ?? 0;
  grid.tFoot.style.bottom = `${shown - cover.height}px`;
  frame.style.scrollPaddingBottom = `${shown}px`;

  const whole = innerHeight - legend.offsetHeight;
  const room = whole - (frame.getBoundingClientRect().top + scrollY);
  const least = grid.tHead.offsetHeight + shown + LEAST_ROWS * 27;
  const isPhone = matchMedia("(max-width: 40rem)").matches;
  const above = document.querySelector(".top").offsetHeight + (isPhone ? 0 : frame.offsetTop);
  frame.style.maxHeight = `${Math.floor(room >= least && !isPhone ? room : Math.max(whole - above, least))}px`;
}

fit();
addEventListener("resize", fit);
grid.addEventListener("redrawn", fit);

// Where the grid is wider than the screen, open it at today, or else at its own first day.
const today = grid.querySelector(".days .today:not(.before)");
const start = today ?? grid.querySelector(".days [data-date]:not(.before)");
if (frame.clientWidth < 640 || start.offsetLeft + 7 * start.offsetWidth > frame.clientWidth) {
  frame.scrollLeft = start.offsetLeft - grid.querySelector(".days th").offsetWidth;
}
