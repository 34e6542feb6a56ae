/* Loops over arrays of words. Each starts at an index and returns where it stopped: the length, or an element
 * that it declines. An element is a uint32, a uint64, or for the wider doubles two uint64 halves, high first.
 */
#include "module.h"

#include "ibm370_floats.h"
#include "real.h"

INLINE Py_ssize_t element_size(const Format *f) { return f->bits == 32 ? 4 : f->bits <= 64 ? 8 : 16; }

INLINE Word get(const Format *f, const void *array, Py_ssize_t i) {
    const uint64_t *cells = array;
    if (f->bits == 32) return whole(((const uint32_t *)array)[i]);
    if (!is_split(f)) return whole(cells[i] & ones(f->bits));
    return (Word){cells[2 * i] & ones(first_bits(f)), cells[2 * i + 1] & ones(first_bits(f))};
}

INLINE void put(const Format *f, void *array, Py_ssize_t i, Word word) {
    if (f->bits == 32)
        ((uint32_t *)array)[i] = word.first;
    else if (!is_split(f))
        ((uint64_t *)array)[i] = word.first;
    else
        ((Word *)array)[i] = word;
}

INLINE Py_ssize_t length_of(const Format *f, const Py_buffer *array) { return array->len / element_size(f); }

static PyObject *finish(bool consistent, Py_ssize_t stop, Py_buffer *a, Py_buffer *b, Py_buffer *z) {
    PyBuffer_Release(a);
    PyBuffer_Release(b);
    PyBuffer_Release(z);
    if (!consistent) return PyErr_Format(PyExc_ValueError, "the arrays or the index do not fit together");
    return PyLong_FromSsize_t(stop);
}

static PyObject *elementwise(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Format f;
    unsigned operation;
    Py_buffer a, b, z;
    Py_ssize_t i;
    if (!PyArg_ParseTuple(arguments, "O&Iy*y*w*n", parse_format, &f, &operation, &a, &b, &z, &i)) return NULL;
    bool consistent = operation < OPERATION_COUNT && a.len == z.len && b.len == z.len && i >= 0;
    if (consistent) {
        BinaryOperation operate = operations_for(&f)[operation];
        Word result;
        for (Py_ssize_t n = length_of(&f, &z);
             i < n && operate(&f, get(&f, a.buf, i), get(&f, b.buf, i), &result);)
            put(&f, z.buf, i++, result);
    }
    return finish(consistent, i, &a, &b, &z);
}

/* total = total + a[i] * b[i] in rising i, or total + a[i] if b is empty. */
static PyObject *accumulate(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Format f;
    Py_buffer a, b, total;
    Py_ssize_t i;
    if (!PyArg_ParseTuple(arguments, "O&y*y*w*n", parse_format, &f, &a, &b, &total, &i)) return NULL;
    bool consistent = (b.len == a.len || b.len == 0) && total.len == element_size(&f) && i >= 0;
    if (consistent) {
        const BinaryOperation *operations = operations_for(&f);
        Word sum = get(&f, total.buf, 0);
        for (Py_ssize_t n = length_of(&f, &a); i < n; i++) {
            Word term = get(&f, a.buf, i);
            if (b.len && !operations[MULTIPLY](&f, term, get(&f, b.buf, i), &term)) break;
            if (!operations[ADD](&f, sum, term, &sum)) break;
        }
        put(&f, total.buf, 0, sum);
    }
    return finish(consistent, i, &a, &b, &total);
}

INLINE bool nearest(const Format *f, const Format *source, Word a, Word *z) {
    if (source->family == IBM370 && f->family == IEEE) return ibm370_to_ieee(f, source, a, z);
    if (source->family == IEEE && f->family == IBM370) return ibm370_from_ieee(f, source, a, z);
    return real_round(f, source, a, EVEN, z);
}

/* Whole blocks with no early exit, for compilers to vectorise. Stops before a block that declines. */
INLINE Py_ssize_t convert_blocks(const Format *f, const Format *source, const void *restrict a,
                                 void *restrict z, Py_ssize_t i, Py_ssize_t n) {
    enum { BLOCK = 64 };
    for (; i + BLOCK <= n; i += BLOCK) {
        uint64_t declined = 0;
        for (Py_ssize_t k = 0; k < BLOCK; k++) {
            Word result;
            declined |= !nearest(f, source, get(source, a, i + k), &result);
            put(f, z, i + k, result);
        }
        if (declined) break;
    }
    return i;
}

/* Converts nothing unless the formats are IBM's and IEEE's. */
SPECIALISED static Py_ssize_t convert_ibm(const Format *f, const Format *source, const void *restrict a,
                                          void *restrict z, Py_ssize_t i, Py_ssize_t n) {
#define ONE_WAY(to, from)                                                                                  \
    if (same_format(f, &to) && same_format(source, &from)) return convert_blocks(&to, &from, a, z, i, n);
#define BOTH_WAYS(one, other) ONE_WAY(one, other) ONE_WAY(other, one)
    BOTH_WAYS(IBM370_SINGLE, BINARY32)
    BOTH_WAYS(IBM370_SINGLE, BINARY64)
    BOTH_WAYS(IBM370_DOUBLE, BINARY32)
    BOTH_WAYS(IBM370_DOUBLE, BINARY64)
    return i;
}

static PyObject *convert(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Format f, source;
    Py_buffer a, z, none = {0};
    Py_ssize_t i;
    if (!PyArg_ParseTuple(arguments, "O&O&y*w*n", parse_format, &f, parse_format, &source, &a, &z, &i))
        return NULL;
    bool consistent = length_of(&source, &a) == length_of(&f, &z) && i >= 0;
    if (consistent && CAN_SPECIALISE) i = convert_ibm(&f, &source, a.buf, z.buf, i, length_of(&f, &z));
    Word result;
    for (Py_ssize_t n = consistent ? length_of(&f, &z) : i; i < n; i++) {
        if (!nearest(&f, &source, get(&source, a.buf, i), &result)) break;
        put(&f, z.buf, i, result);
    }
    return finish(consistent, i, &a, &none, &z);
}

PyMethodDef array_functions[] = {
    {"elementwise", elementwise, METH_VARARGS, NULL},
    {"accumulate", accumulate, METH_VARARGS, NULL},
    {"convert", convert, METH_VARARGS, NULL},
    {0},
};
