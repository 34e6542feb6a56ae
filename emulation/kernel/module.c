/* The extension module. _kernel.pyi describes what it offers. */
#include "module.h"

int parse_format(PyObject *description, void *format) {
    int family, bits, precision, rules[4];
    if (!PyArg_Parse(description, "(iiiiiii)", &family, &bits, &precision, rules, rules + 1, rules + 2,
                     rules + 3))
        return 0;
#define ADDRESS_OF(known) &known,
    static const Format *const known[] = {EACH_FORMAT(ADDRESS_OF)};
    for (size_t i = 0; i < Py_ARRAY_LENGTH(known); i++) {
        if ((int)known[i]->family != family || known[i]->bits != bits || known[i]->precision != precision)
            continue;
        Format *f = format;
        *f = *known[i];
        f->add = rules[0];
        f->multiply = rules[1];
        f->divide = rules[2];
        f->functions = rules[3];
        return 1;
    }
    PyErr_SetString(PyExc_ValueError, "the kernel does not know this format");
    return 0;
}

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "fanfold.emulation.kernel._kernel",
    .m_doc = "The C kernel.",
    .m_size = -1,
};

PyMODINIT_FUNC PyInit__kernel(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module == NULL) return NULL;
    if (add_number_types(module) < 0 || PyModule_AddFunctions(module, array_functions) < 0 ||
        PyModule_AddFunctions(module, engine_functions) < 0)
        Py_CLEAR(module);
    return module;
}
