/* The engine's inner loop. The twin of fortran/execution/reference.py.
 *
 * It stops, with no effect, at any instruction that it declines: a service, a trap, a pointer outside storage,
 * a bad call. The compiler's own operands and jumps are trusted; whatever a deck can compute is checked.
 */
#include "module.h"

#include "instructions.h"
#include "integers.h"
#include "library.h"

typedef struct {
    const Instruction *code;
    uint64_t length;
    uint64_t *m;
    uint64_t storage;
    Py_ssize_t next;
    int64_t budget;
} Run;

/* A real operand takes two cells if its kind is DOUBLE. */
INLINE Word get(const Format *f, Kind kind, const uint64_t *m, int32_t cell) {
    if (kind != KIND_DOUBLE) return whole(m[cell] & ones(first_bits(f)));
    uint64_t high = m[cell] & ones(f->bits / 2), low = m[cell + 1] & ones(f->bits / 2);
    return is_split(f) ? (Word){high, low} : whole(high << 32 | low);
}

INLINE void put(const Format *f, Kind kind, uint64_t *m, int32_t cell, Word word) {
    if (kind == KIND_DOUBLE && !is_split(f)) word = (Word){word.first >> 32, word.first & ones(32)};
    m[cell] = word.first;
    if (kind == KIND_DOUBLE) m[cell + 1] = word.second;
}

INLINE uint64_t pointer(Family family, const uint64_t *m, const Instruction *in) {
    uint64_t index = to_int(family, m[in->c]);
    if (in->d) index += (uint64_t)to_int(family, m[in->d]) * to_int(family, m[in->e]);
    return m[in->b] + in->f * index;
}

INLINE bool transfer(Op op, Family family, uint64_t *m, uint64_t storage, const Instruction *in) {
    uint64_t address = pointer(family, m, in), cell = address / 4;
    bool is_pair = in->kind == KIND_DOUBLE;
    if (UNLIKELY(cell == 0 || cell + is_pair >= storage)) return false;
    if (UNLIKELY(in->kind > KIND_DOUBLE)) {
        int bits = in->kind == KIND_HALF ? 16 : 8, shift = 32 - bits - 8 * (address % 4) / bits * bits;
        uint64_t mask = ones(bits), field = m[cell] >> shift & mask;
        if (op == OP_LOAD)
            m[in->a] = field & 0x8000 ? field | (integer_mask(family) ^ 0xFFFF) : field;
        else
            m[cell] = (m[cell] & ~(mask << shift)) | (m[in->a] & mask) << shift;
        return true;
    }
    uint64_t *from = m + (op == OP_LOAD ? cell : (uint64_t)in->a), *to = m + (op == OP_LOAD ? (uint64_t)in->a : cell);
    uint64_t first = from[0];
    if (is_pair) to[1] = from[1];
    to[0] = first;
    return true;
}

INLINE bool compute_integer(Op op, Family family, uint64_t *m, const Instruction *in) {
    uint64_t a = m[in->b] & integer_mask(family), b = m[in->c] & integer_mask(family), *z = m + in->a;
    if ((op == OP_DIVIDE || op == OP_REMAINDER) && to_int(family, b) == 0) return false;
    if (op == OP_POWER_INT && to_int(family, b) < 0) return false;
    switch (op) {
    case OP_ADD: *z = integer_add(family, a, b); return true;
    case OP_SUBTRACT: *z = integer_add(family, a, integer_negate(family, b)); return true;
    case OP_MULTIPLY: *z = integer_multiply(family, a, b); return true;
    case OP_DIVIDE: *z = integer_divide(family, a, b); return true;
    case OP_REMAINDER: *z = integer_remainder(family, a, b); return true;
    case OP_POWER_INT: *z = integer_power(family, a, to_int(family, b)); return true;
    case OP_COPY_SIGN: *z = integer_copy_sign(family, a, b); return true;
    case OP_NEGATE: *z = integer_negate(family, a); return true;
    case OP_ABSOLUTE: *z = integer_copy_sign(family, a, 0); return true;
    default: return false;
    }
}

/* `other` is the machine's other real format. */
INLINE bool compute_real(Op op, const Format *f, const Format *other, Kind kind, uint64_t *m, const Instruction *in) {
#define A get(f, kind, m, in->b)
#define B get(f, kind, m, in->c)
    Word z;
    bool done = true;
    switch (op) {
    case OP_ADD: done = real_add(f, A, B, &z); break;
    case OP_SUBTRACT: done = real_subtract(f, A, B, &z); break;
    case OP_MULTIPLY: done = real_multiply(f, A, B, &z); break;
    case OP_DIVIDE: done = real_divide(f, A, B, &z); break;
    case OP_REMAINDER: done = real_remainder(f, A, B, &z); break;
    case OP_COPY_SIGN: done = real_copy_sign(f, A, B, &z); break;
    case OP_NEGATE: z = negate(f, A); break;
    case OP_ABSOLUTE: z = absolute(f, A); break;
    case OP_TRUNCATE: done = real_truncate(f, A, &z); break;
    case OP_POWER: done = real_function(f, POWER, A, B, &z); break;
    case OP_POWER_INT: done = real_power_int(f, A, to_int(f->family, m[in->c]), &z); break;
    case OP_FUNCTION: done = in->d <= ATAN2 && real_function(f, in->d, A, B, &z); break;
    case OP_FLOAT: done = integer_float(f, m[in->b], &z); break;
    case OP_FIX: return integer_fix(f, A, m + in->a);
    case OP_CONVERT:
        done = real_convert(f, other, get(other, kind == KIND_DOUBLE ? KIND_SINGLE : KIND_DOUBLE, m, in->b), &z);
        break;
    default: return false;
    }
    if (done) put(f, kind, m, in->a, z);
    return done;
#undef A
#undef B
}

INLINE bool compute(Op op, const Format *single, const Format *wide, uint64_t *m, const Instruction *in) {
    if (in->kind == KIND_SINGLE) return compute_real(op, single, wide, KIND_SINGLE, m, in);
    if (in->kind == KIND_DOUBLE) return compute_real(op, wide, single, KIND_DOUBLE, m, in);
    return compute_integer(op, single->family, m, in);
}

INLINE bool compare(const Format *single, const Format *wide, const uint64_t *m, const Instruction *in, int *outcome) {
    Kind s = KIND_SINGLE, d = KIND_DOUBLE;
    if (in->kind == KIND_SINGLE) return real_compare(single, get(single, s, m, in->b), get(single, s, m, in->c), outcome);
    if (in->kind == KIND_DOUBLE) return real_compare(wide, get(wide, d, m, in->b), get(wide, d, m, in->c), outcome);
    *outcome = sign_of(to_int(single->family, m[in->b]) - to_int(single->family, m[in->c]));
    return true;
}

INLINE int sign(const Format *single, const Format *wide, const uint64_t *m, const Instruction *in) {
    if (in->kind == KIND_SINGLE) return real_sign(single, get(single, KIND_SINGLE, m, in->d));
    if (in->kind == KIND_DOUBLE) return real_sign(wide, get(wide, KIND_DOUBLE, m, in->d));
    return sign_of(to_int(single->family, m[in->d]));
}

INLINE uint64_t shifted(uint64_t word, int64_t places) {
    return magnitude_of(places) >= 64 ? 0 : places >= 0 ? word << places : word >> -places;
}

INLINE void execute(const Format *single, const Format *wide, Run *run) {
    const Family family = single->family;
    const Instruction *const code = run->code, *in = code + run->next;
    const uint64_t storage = run->storage;
    uint64_t *restrict const m = run->m;
    int64_t budget = run->budget;

#define UNLESS_DECLINED(done) if (UNLIKELY(!(done))) goto declined
#define COMPUTING(op) case op: UNLESS_DECLINED(compute(op, single, wide, m, in)); break;
    for (const Instruction *next;; in = next) {
        budget -= in->step;
        UNLESS_DECLINED(budget >= 0);
        next = in + 1;
        switch (in->op) {
        case OP_MOVE: {
            uint64_t first = m[in->b];
            if (in->kind == KIND_DOUBLE) m[in->a + 1] = m[in->b + 1];
            m[in->a] = first;
            break;
        }
        case OP_ADDRESS: m[in->a] = pointer(family, m, in); break;
        case OP_LOAD: UNLESS_DECLINED(transfer(OP_LOAD, family, m, storage, in)); break;
        case OP_STORE: UNLESS_DECLINED(transfer(OP_STORE, family, m, storage, in)); break;

        COMPUTING(OP_ADD) COMPUTING(OP_SUBTRACT) COMPUTING(OP_MULTIPLY) COMPUTING(OP_DIVIDE)
        COMPUTING(OP_REMAINDER) COMPUTING(OP_COPY_SIGN) COMPUTING(OP_NEGATE) COMPUTING(OP_ABSOLUTE)
        COMPUTING(OP_TRUNCATE) COMPUTING(OP_POWER) COMPUTING(OP_POWER_INT) COMPUTING(OP_FUNCTION)
        COMPUTING(OP_FLOAT) COMPUTING(OP_FIX) COMPUTING(OP_CONVERT)

        case OP_AND: m[in->a] = m[in->b] & m[in->c]; break;
        case OP_OR: m[in->a] = m[in->b] | m[in->c]; break;
        case OP_XOR: m[in->a] = m[in->b] ^ m[in->c]; break;
        case OP_SHIFT: m[in->a] = shifted(m[in->b], to_int(family, m[in->c])) & m[in->d]; break;

        case OP_JUMP: next = code + in->a; break;
        case OP_COMPARE: {
            int outcome; /* -1 to 2, so one more is the number of its bit in the mask */
            UNLESS_DECLINED(compare(single, wide, m, in, &outcome));
            if (in->d >> (outcome + 1) & 1) next = code + in->a;
            break;
        }
        case OP_TEST:
            if (((m[in->b] & m[in->c]) != 0) == in->d) next = code + in->a;
            break;
        case OP_SIGN: {
            int outcome = sign(single, wide, m, in);
            next = code + (outcome < 0 ? in->a : outcome == 0 ? in->b : in->c);
            break;
        }
        case OP_SWITCH: {
            int64_t choice = to_int(family, m[in->a]);
            next += 1 <= choice && choice <= in->b ? choice - 1 : in->b;
            break;
        }
        case OP_LOOP: {
            int64_t increment = to_int(family, m[in->c]), last = to_int(family, m[in->d]);
            int64_t value = to_int(family, m[in->b]) + increment;
            m[in->b] = from_int(family, value);
            if (increment < 0 ? value >= last : value <= last) next = code + in->a;
            break;
        }

        case OP_CALL: {
            uint64_t target = m[in->a] - PROCEDURE;
            UNLESS_DECLINED(target < run->length && code[target].op == OP_ENTER && m[code[target].a] == 0);
            m[code[target].a] = next - code;
            next = code + target + 1;
            break;
        }
        case OP_ARGUMENT: {
            uint64_t call = m[in->b] - 1;
            UNLESS_DECLINED(call < run->length && code[call].op == OP_CALL);
            m[in->a] = in->c < code[call].c ? m[code[call].b + in->c] : m[in->d];
            break;
        }
        case OP_RETURN:
            UNLESS_DECLINED(m[in->a] < run->length);
            next = code + m[in->a];
            m[in->a] = 0;
            break;
        case OP_ENTER:
        case OP_NOTHING: break;
        default: goto declined;
        }
    }
declined:
    run->budget = budget + in->step;
    run->next = in - code;
}

#define EACH_MACHINE(X)                                                                                    \
    X(ibm370, IBM370_SINGLE, IBM370_DOUBLE)                                                                \
    X(ibm7094, IBM7094_SINGLE, IBM7094_DOUBLE)                                                             \
    X(univac1108, UNIVAC1108_SINGLE, UNIVAC1108_DOUBLE)                                                    \
    X(cdc6400, CDC6400_SINGLE, CDC6400_DOUBLE)                                                             \
    X(ieee32, BINARY32, BINARY64)                                                                          \
    X(ieee64, BINARY64, BINARY64)

#define DEFINE_EXECUTOR(name, single, wide) \
    static __attribute__((noinline)) void execute_##name(Run *run) { execute(&single, &wide, run); }
EACH_MACHINE(DEFINE_EXECUTOR)

static void execute_any(const Format *single, const Format *wide, Run *run) {
#define MATCH(name, s, w) if (same_format(single, &s) && same_format(wide, &w)) execute_##name(run); else
    EACH_MACHINE(MATCH) execute(single, wide, run);
}

static PyObject *advance(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Format single, wide;
    Py_buffer code, memory;
    Py_ssize_t storage, next;
    long long budget;
    if (!PyArg_ParseTuple(arguments, "O&O&y*w*nnL", parse_format, &single, parse_format, &wide, &code, &memory,
                          &storage, &next, &budget))
        return NULL;
    Run run = {code.buf, code.len / sizeof(Instruction), memory.buf, storage, next, budget};
    bool consistent = (uint64_t)next < run.length && run.storage <= memory.len / sizeof *run.m;
    if (consistent) {
        Py_BEGIN_ALLOW_THREADS
        execute_any(&single, &wide, &run);
        Py_END_ALLOW_THREADS
    }
    PyBuffer_Release(&code);
    PyBuffer_Release(&memory);
    if (!consistent) return PyErr_Format(PyExc_ValueError, "the code, memory and index do not fit together");
    return Py_BuildValue("nL", run.next, (long long)run.budget);
}

PyMethodDef engine_functions[] = {{"advance", advance, METH_VARARGS, NULL}, {0}};
