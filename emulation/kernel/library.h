/* The fast path of arithmetic/library.py. */
#ifndef FANFOLD_LIBRARY_H
#define FANFOLD_LIBRARY_H

#include "format.h"

/* In the order of FUNCTIONS in __init__.py. The engine's functions come first, in the engine's order. */
typedef enum {
    SQRT, EXP, LOG, LOG10, SIN, COS, TAN, ASIN, ACOS, ATAN, SINH, COSH, TANH, ATAN2, POWER, FUNCTION_COUNT
} Function;

/* The correctly rounded function of a, or of a and b for the last two. */
bool real_function(const Format *f, Function function, Word a, Word b, Word *z);

#endif
