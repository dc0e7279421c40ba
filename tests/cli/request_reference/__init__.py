"""A plain simulator of the request model, and random cases on which eonsim must agree with it.

The simulator follows docs/reference/requests.md, failures.md and physics.md. It takes no format, width or path from
eonsim, so a mistake there cannot hide here. Where the manual leaves a choice open, a comment says "Convention".

From tests/cli, this runs cases 0 to 199, and keeps the files of those that differ:

    EONSIM=../../build/eonsim python3 -m request_reference 0 200

| modules                                   | job                                                      |
|-------------------------------------------|----------------------------------------------------------|
| case, generator                           | say what a case is, and draw one                         |
| network, optics, formats, candidates      | work out what never changes in a run                     |
| spectrum, state                           | hold what does change                                    |
| heuristics, admission, recovery           | apply the rules to an arrival, a failure or a repair     |
| simulator, results                        | play the events, and add up the results                  |
| files, trace, comparison                  | hand a case to eonsim, read what it did, and compare     |
"""
