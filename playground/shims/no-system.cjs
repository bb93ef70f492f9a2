// Stands in for Node's own modules: no file exists, and no program starts.
function missing() {
  throw Object.assign(new Error("the playground has no other files"), { code: "ENOENT" });
}

const answers = {
  existsSync: () => false,
  statSync: (_, options) => (options?.throwIfNoEntry === false ? undefined : missing()),
};

// Bundlers copy a module's own properties, and keep its prototype.
module.exports = Object.create(
  new Proxy(answers, { get: (_, name) => (name === "__esModule" ? undefined : (answers[name] ?? missing)) }),
);
