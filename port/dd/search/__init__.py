"""SRCHS, the search along a step, as small named steps.

SRCHS is called once for each trial. It reads the value Q of the last trial FX, and either names the next
trial or ends. No path through it loops, so each labelled block is a function that ends by calling the next.

    srchs    the entry: starts a search, or hands the trial to the step that asked for it
    cut      after a first trial that is no better than the start
    grow     after a first trial that is better
    reverse  the last resort, when the slope at the start has proved misleading
    fits     the three ways of fitting a curve to the trials
    exits    asking for a trial, and ending
    state    the variables, the values of ICON and the messages
"""
