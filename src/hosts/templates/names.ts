export const TEMPLATE_SUFFIX = /\.(j2|jinja2?|erb|epp|ejs|tftpl|tpl|tmpl|gotmpl|template|mustache|hbs|in)$/i;

/** What each template language leaves in a file. A plain script may hold the same. */
export const SIGNS = {
  braces: /\{%[-+ ]|\{\{[-.#$ \w]/,
  erb: /<%[-=# \n]/,
  terraform: /%\{~? *(if|for) |\$\$\{[#!\w]|\$\{(\w+\(|(var|local|each|module|data)\.)/,
};
