/** pipe-masks-status reports line 3, and has a safe fix. */
export const FAULTY = "#!/bin/bash\nset -e\nmake | tee log\n";
export const CLEAN = "#!/bin/bash\nset -e\nmake\n";
export const FAULTY_WORKFLOW = `on: push
jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - run: |
          make | tee log
`;
