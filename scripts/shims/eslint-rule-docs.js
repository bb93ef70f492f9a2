// In place of 200 kB of links to the pages of ESLint plugins, which no rule of ours has.
export default () => ({});
