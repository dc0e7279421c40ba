"""A plain simulator of the request model, and random cases on which eonsim must agree with it.

The simulator follows docs/reference/requests.md, failures.md and physics.md. It takes no format, width or path from
eonsim, so a mistake there cannot hide here. Where the manual leaves a choice open, a comment says "Convention".

From tests/cli, this runs cases 0 to 199, and keeps the files of those that differ:

    EONSIM=../../build/eonsim python3 -m request_reference 0 200

case, generator and files say what a case is, draw one, and hand it to eonsim. network, optics, formats and candidates
hold what never changes in a run. spectrum, heuristics, admission and recovery hold the rules, simulator plays the
events, and results adds them up. comparison runs both programs and lists their differences.
"""
