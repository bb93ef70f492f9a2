import fc from "fast-check";

const FRAGMENTS =
  `( ) (( )) $( $(( \${ } { [ ] [[ ]] ' " \` \\ $ $' # ; ;; & && | || ! < > << <<- <<E <( = =( @( ? : + -
  if then else fi for in do done case esac function let time coproc local exit always repeat @test é 🎉 E`.split(/\s+/);

const edit = fc.record({
  at: fc.nat(),
  remove: fc.oneof(fc.nat(2), fc.nat(60)),
  insert: fc.array(fc.constantFrom(...FRAGMENTS, " ", " ", "\n", "\n", "\\\n", "\t", "\r", "\0"), { maxLength: 4 }),
});

/** A few lines of one of the texts, with some characters removed and some shell syntax put in. */
export function mutationsOf(texts: string[]) {
  const shape = {
    text: fc.constantFrom(...texts),
    line: fc.nat(),
    edits: fc.array(edit, { minLength: 1, maxLength: 5 }),
  };
  return fc.noBias(fc.record(shape)).map(({ text, line, edits }) => {
    const lines = text.split("\n");
    let mutated = lines.slice(line % lines.length, (line % lines.length) + 12).join("\n");
    for (const { at, remove, insert } of edits) {
      const offset = at % (mutated.length + 1);
      mutated = mutated.slice(0, offset) + insert.join("") + mutated.slice(offset + remove);
    }
    return mutated;
  });
}
