// Most shifts need the same each day. So a row's first number is copied along the week, for as long
// as the other days are empty or still hold the last copy.

const WEEK = 7;

for (const row of document.querySelectorAll(".demand tbody tr")) {
  const [first, ...others] = [...row.querySelectorAll('input[type="number"]')].slice(0, WEEK);
  let copied = "";
  first?.addEventListener("input", () => {
    if (others.some((day) => day.value !== copied)) return;
    for (const day of others) day.value = copied = first.value;
  });
}
