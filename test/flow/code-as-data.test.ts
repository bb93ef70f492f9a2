import { describe, expect, test } from "vitest";
import { atHere, flowOf, usesOf } from "./support.js";

const contextOfHere = (text: string) =>
  atHere(flowOf(text), ({ scope, stops }) => `${scope.frame.kind} ${scope.dialect} ${stops}`);

describe("text that a shell gets is code, with options of its own", () => {
  test.for([
    ["set -e; bash <<'EOF'\nhere\nEOF", "bash off"],
    ["sudo -u app bash -e <<EOF\ncd $dir\nhere\nEOF", "bash on"],
    ["sh -s -- a b <<-EOF\n\tset -e\n\there\n\tEOF", "sh on"],
    ["bash -e <<<'here'", "bash on"],
    ["cat <<EOF | dash\nhere\nEOF", "dash off"],
    ["docker exec -i app sh -e <<EOF\nhere\nEOF", "sh on"],
    ["kubectl exec pod -- bash -c 'here; :'", "bash off"],
    ["ls | xargs -n1 sh -ec 'here \"$0\"'", "sh on"],
    ["set -e; ssh -p 22 host 'cd /srv; here'", "sh off"],
    ["ssh host cd /srv '&&' here", "sh off"],
    ["ssh host 'set -eo pipefail; here'", "bash on"],
    ["ssh -T host <<EOF\nhere\nEOF", "sh off"],
    ["ssh host bash -es <<EOF\nhere\nEOF", "bash on"],
    ["ssh host 'cd /srv && bash -e' <<EOF\nhere\nEOF", "bash on"],
    ["su - app <<EOF\nhere\nEOF", "sh off"],
    ['code="set -e; here"; ssh host "$code"', "sh on"],
    ['code="set -e; "; code+="here"; docker run image bash -c "$code"', "bash on"],
    ["code=$(cat <<'EOF'\nhere\nEOF\n)\nbash -ec \"$code\"", "bash on"],
    ["read -r -d '' code <<'EOF' || true\nhere\nEOF\necho \"$code\" | sh", "sh off"],
    ['remote() { ssh host "$@"; }; remote "set -e; here"', "sh on"],
  ])("`%s` runs as %s", ([text, expected]) => expect(contextOfHere(text)).toEqual([`shell ${expected}`]));

  test.for([
    "cat <<EOF\nhere\nEOF",
    "grep bash <<EOF\nhere\nEOF",
    "bash setup.sh <<EOF\nhere\nEOF",
    "bash -n <<EOF\nhere\nEOF",
    "bash 3<<EOF\nhere\nEOF",
    "ssh host 'cat > notes' <<EOF\nhere\nEOF",
    "ssh host python3 <<EOF\nhere\nEOF",
    'code=other; if [ -t 1 ]; then code=here; fi; sh -c "$code"',
    'sh -c "$code"; code=here',
  ])("`%s` does not run it", (text) => expect(contextOfHere(text)).toEqual([]));

  test("only the last status comes back", () => {
    const flow = flowOf('ssh host "first; last" || stop');
    expect([usesOf(flow, "first"), usesOf(flow, "last")]).toEqual([[], ["or"]]);
  });

  test("text that cannot be read is listed as not followed", () => {
    expect(flowOf('sh -c "$1"').notFollowed.map(({ node }) => node.start)).toEqual([0]);
  });
});
