// With BRIEF=1 every benchmark runs to its end on a tiny load. CI does that so that none can rot. Its figures mean nothing.
export const IS_BRIEF = process.env.BRIEF === '1';

/** A number of rounds, which a brief run cuts to one. */
export const rounds = (count) => (IS_BRIEF ? 1 : count);

/** A size or a duration, which a brief run cuts to a hundredth. */
export const scaled = (size) => (IS_BRIEF ? Math.ceil(size / 100) : size);
