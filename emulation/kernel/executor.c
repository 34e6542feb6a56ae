/* The engine's inner loop. The twin of fortran/execution/reference.py.
 *
 * It stops, with no effect, at any instruction that it declines: a service, a trap, a pointer outside
 * storage, a bad call. The compiler's own operands and jumps are trusted; whatever a deck can compute is
 * checked.
 */
#include "module.h"

#include "executor_operations.h"

typedef struct {
    Format single, wide;
    const Instruction *code;
    uint64_t length;
    uint64_t *m;
    uint64_t storage;
    Py_ssize_t next;
    int64_t budget;
} Run;

/* The loop is compiled once for each machine, with its formats as constants, and once more for variants. */
#define EXECUTE SPECIALISED execute_ibm370
#define FORMATS single = &IBM370_SINGLE, wide = &IBM370_DOUBLE
#include "executor_loop.h"

#define EXECUTE SPECIALISED execute_ibm7094
#define FORMATS single = &IBM7094_SINGLE, wide = &IBM7094_DOUBLE
#include "executor_loop.h"

#define EXECUTE SPECIALISED execute_univac1108
#define FORMATS single = &UNIVAC1108_SINGLE, wide = &UNIVAC1108_DOUBLE
#include "executor_loop.h"

#define EXECUTE SPECIALISED execute_cdc6400
#define FORMATS single = &CDC6400_SINGLE, wide = &CDC6400_DOUBLE
#include "executor_loop.h"

#define EXECUTE SPECIALISED execute_ieee32
#define FORMATS single = &BINARY32, wide = &BINARY64
#include "executor_loop.h"

#define EXECUTE SPECIALISED execute_ieee64
#define FORMATS single = &BINARY64, wide = &BINARY64
#include "executor_loop.h"

#define EXECUTE execute_variant
#define FORMATS single = &run->single, wide = &run->wide
#include "executor_loop.h"

static void execute(Run *run) {
#define IS(s, w) (same_format(&run->single, &s) && same_format(&run->wide, &w))
    if (!CAN_SPECIALISE) execute_variant(run);
    else if (IS(IBM370_SINGLE, IBM370_DOUBLE)) execute_ibm370(run);
    else if (IS(IBM7094_SINGLE, IBM7094_DOUBLE)) execute_ibm7094(run);
    else if (IS(UNIVAC1108_SINGLE, UNIVAC1108_DOUBLE)) execute_univac1108(run);
    else if (IS(CDC6400_SINGLE, CDC6400_DOUBLE)) execute_cdc6400(run);
    else if (IS(BINARY32, BINARY64)) execute_ieee32(run);
    else if (IS(BINARY64, BINARY64)) execute_ieee64(run);
    else execute_variant(run);
}

static PyObject *advance(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Format single, wide;
    Py_buffer code, memory;
    Py_ssize_t storage, next;
    long long budget;
    if (!PyArg_ParseTuple(arguments, "O&O&y*w*nnL", parse_format, &single, parse_format, &wide, &code,
                          &memory, &storage, &next, &budget))
        return NULL;
    Run run = {single, wide, code.buf, code.len / sizeof(Instruction), memory.buf, storage, next, budget};
    bool consistent = (uint64_t)next < run.length && storage > 2 && run.storage <= memory.len / sizeof *run.m;
    if (consistent) {
        Py_BEGIN_ALLOW_THREADS
        execute(&run);
        Py_END_ALLOW_THREADS
    }
    PyBuffer_Release(&code);
    PyBuffer_Release(&memory);
    if (!consistent) return PyErr_Format(PyExc_ValueError, "the code, memory and index do not fit together");
    return Py_BuildValue("nL", run.next, (long long)run.budget);
}

static bool begins_inner_product(const Instruction *in) {
    static const Op ops[] = {OP_LOAD, OP_LOAD, OP_MULTIPLY, OP_ADD};
    for (int i = 0; i < 4; i++)
        if ((Op)in[i].op != ops[i] || in[i].kind != in->kind || (i > 0 && in[i].step)) return false;
    return in->kind == KIND_SINGLE || in->kind == KIND_DOUBLE;
}

/* A copy of the code in which each S + X(I)*Y(I), the heart of most numerical loops, is marked. The loop then
 * does its four instructions one after another, without looking them up. */
static PyObject *prepare(PyObject *Py_UNUSED(module), PyObject *code) {
    PyObject *copy = PyByteArray_FromObject(code);
    if (copy == NULL) return NULL;
    Instruction *in = (Instruction *)PyByteArray_AS_STRING(copy);
    for (Py_ssize_t left = PyByteArray_GET_SIZE(copy) / sizeof *in; left >= 4; left--, in++)
        if (begins_inner_product(in)) in->op = INNER_PRODUCT;
    return copy;
}

PyMethodDef engine_functions[] = {
    {"prepare", prepare, METH_O, NULL}, {"advance", advance, METH_VARARGS, NULL}, {0}};
