import type { StreamParser } from "@codemirror/language";
import { dockerFile } from "@codemirror/legacy-modes/mode/dockerfile";
import { groovy } from "@codemirror/legacy-modes/mode/groovy";
import { javascript, json } from "@codemirror/legacy-modes/mode/javascript";
import { python } from "@codemirror/legacy-modes/mode/python";
import { ruby } from "@codemirror/legacy-modes/mode/ruby";
import { shell } from "@codemirror/legacy-modes/mode/shell";
import { yaml } from "@codemirror/legacy-modes/mode/yaml";

/** An entry of the menu. The engine goes by the name alone, so a typed name reaches every other kind too. */
export interface Kind {
  label: string;
  name: string;
  syntax: StreamParser<unknown>;
  needsTabs?: boolean;
  example: string;
}

export const KINDS: readonly Kind[] = [
  {
    label: "Shell script",
    name: "release.sh",
    syntax: shell,
    example: `#!/bin/bash
set -e

build() {
  make all
  tar czf app.tgz out
}

rm -r out || true
if ! build; then
  echo "build failed" >&2
  exit 1
fi

make test | tee test.log
export VERSION=$(git describe --tags)
scp app.tgz "web:app-$VERSION.tgz"
`,
  },
  {
    label: "GitHub workflow",
    name: ".github/workflows/ci.yml",
    syntax: yaml,
    example: `on: push
jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: |
          npm ci
          npm test | tee test.log
      - run: npm audit
        continue-on-error: true
`,
  },
  {
    label: "GitLab CI",
    name: ".gitlab-ci.yml",
    syntax: yaml,
    example: `deploy:
  image: debian:12
  script:
    - make test && make package
    - scp app.tgz web:
`,
  },
  {
    label: "CircleCI",
    name: ".circleci/config.yml",
    syntax: yaml,
    example: `version: 2.1
jobs:
  test:
    docker:
      - image: cimg/node:lts
    steps:
      - run: |
          npm test
          if [ $? -ne 0 ]; then cat test.log; exit 1; fi
`,
  },
  {
    label: "Azure Pipelines",
    name: "azure-pipelines.yml",
    syntax: yaml,
    example: `pool:
  vmImage: ubuntu-latest
steps:
  - bash: |
      npm test
      echo "tests are done"
`,
  },
  {
    label: "Ansible",
    name: "playbook.yml",
    syntax: yaml,
    example: `- hosts: db
  tasks:
    - name: Back up the database
      ansible.builtin.shell: pg_dump app | gzip > /backup/app.sql.gz
`,
  },
  {
    label: "Makefile",
    name: "Makefile",
    syntax: shell,
    needsTabs: true,
    example: `test:
\tfor dir in lib cli docs; do $(MAKE) -C $$dir test; done

clean:
\t-rm -r out
`,
  },
  {
    label: "Dockerfile",
    name: "Dockerfile",
    syntax: dockerFile,
    example: `FROM debian:12
RUN apt-get update && apt-get install -y curl
RUN curl -fsSL https://example.com/install.sh | sh
`,
  },
  {
    label: "package.json",
    name: "package.json",
    syntax: json,
    example: `{
  "scripts": {
    "build": "tsc && vite build",
    "test": "jest | tee test.log"
  }
}
`,
  },
  {
    label: "Jenkinsfile",
    name: "Jenkinsfile",
    syntax: groovy,
    example: `node {
  stage('Test') {
    sh 'mvn verify | tee test.log'
  }
}
`,
  },
  {
    label: "justfile",
    name: "justfile",
    syntax: shell,
    example: `test:
    cargo test | tee test.log
`,
  },
  {
    label: "Python",
    name: "backup.py",
    syntax: python,
    example: `import subprocess

subprocess.run("pg_dump app | gzip > app.sql.gz", shell=True, check=True)
`,
  },
  {
    label: "JavaScript",
    name: "release.js",
    syntax: javascript,
    example: `import { execSync } from "node:child_process";

execSync("npm test | tee test.log");
`,
  },
  {
    label: "Ruby",
    name: "Rakefile",
    syntax: ruby,
    example: `task :test do
  sh "bundle exec rspec | tee test.log"
end
`,
  },
];
