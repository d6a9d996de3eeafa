const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** Whether a name holds what was typed, whatever its case and accents. */
export const holds = (name, typed) => plain(name).includes(plain(typed.trim()));
