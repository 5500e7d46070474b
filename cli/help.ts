export const HELP = `Usage: win-registry-lint [options] [files, folders or patterns]

Checks Windows registry code in JavaScript, TypeScript, C, C++, C#, Python,
Ruby, Perl and Pascal. The default is the current folder. node_modules and
git-ignored files are skipped unless they are named.

Rules:
  -c, --config FILE           use FILE in place of the nearest win-registry.json
      --preset NAME           recommended (default) or strict
      --rule 'RULE: LEVEL'    set a rule to off, warn or error
      --explain RULE          show what a rule reports, with examples
      --report-unused-disable-directives
                              report comments that silence nothing

Files:
      --ignore-pattern GLOB   skip what matches, such as vendor/ or **/*.gen.c
      --no-error-on-unmatched-pattern
                              carry on if a path or a pattern finds nothing
      --stdin                 check standard input
      --stdin-filename FILE   the name, and so the language, of that input

Output:
  -f, --format NAME           pretty (on a terminal), stylish (elsewhere), json,
                              sarif, github, gitlab, unix or visualstudio
  -o, --output-file FILE      write the report to FILE
      --trace                 step through the path that leads to each fault
      --quiet                 show errors only
      --max-warnings N        fail when there are more than N warnings

Fixes:
      --fix                   apply the fixes that are certainly right
      --fix-dry-run           the same, but save nothing

Old code:
      --suppress-all          accept today's errors, in eslint-suppressions.json
      --suppress-rule RULE    accept those of one rule
      --prune-suppressions    drop the accepted errors that have been fixed
      --pass-on-unpruned-suppressions
                              do not fail when some have been fixed
      --suppressions-location FILE
                              keep the accepted errors in FILE

  -h, --help                  show this text
  -v, --version               show the version

Exit status: 0 clean, 1 errors or too many warnings, 2 could not run.
NO_COLOR turns colour off, FORCE_COLOR turns it on.
`;
