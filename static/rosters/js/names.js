// Letters that Unicode does not split into a plain letter and an accent.
const PLAIN = { æ: "ae", đ: "d", ð: "d", ħ: "h", ı: "i", ł: "l", ø: "o", œ: "oe", ß: "ss", þ: "th" };

const plain = (text) =>
  [...text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase()]
    .map((letter) => PLAIN[letter] ?? letter)
    .join("");

/** Whether a name holds what was typed, whatever its case and accents. */
export const holds = (name, typed) => plain(name).includes(plain(typed.trim()));
