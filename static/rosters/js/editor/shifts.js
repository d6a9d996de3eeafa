// The roster's shifts, as the toolbar lists them. A roster of whole days has none.

export const shifts = [...document.querySelectorAll(".shift-keys [data-shift]")].map((button) => ({
  id: Number(button.dataset.shift),
  code: button.textContent,
  name: button.dataset.name,
  colour: button.dataset.colour,
}));

const plain = (text) => text.normalize().trim().toLowerCase();

export const withId = (id) => shifts.find((shift) => shift.id === id);
export const withCode = (text) => shifts.find((shift) => plain(shift.code) === plain(text));
export const withName = (text) => shifts.find((shift) => plain(shift.name) === plain(text));
export const beginningWith = (text) => shifts.filter((shift) => plain(shift.code).startsWith(plain(text)));
