/* SPDX-License-Identifier: MIT */
/* tcap._core; _core.pyi has its interface. A function that fails has set an exception. */
#ifndef PYTHON_CORE_H
#define PYTHON_CORE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <tcap/map.h>

#define FUNCTION(name) \
	PyObject *core_##name(PyObject *module, PyObject *const *args, Py_ssize_t count)

extern PyObject *field_error;

PyMODINIT_FUNC PyInit__core(void);

bool count_is(Py_ssize_t count, Py_ssize_t wanted);
/* Returns NULL. */
PyObject *raise_errno(int error);
/* None gives *@context NULL. */
bool context_from(PyObject *capsule, const struct map_context **context);
PyObject *context_object(const struct map_context *context);
/* A number, the octets of an object identifier, or text. */
bool ident_from(PyObject *object, struct tcap_ident *ident);
PyObject *ident_object(const struct tcap_ident *ident);

/* fields.c */
FUNCTION(describe);
FUNCTION(context);
FUNCTION(context_for);
FUNCTION(encode);
FUNCTION(decode);
FUNCTION(opening);
FUNCTION(information);
FUNCTION(split_text);

/* messages.c */
FUNCTION(send);
FUNCTION(flush);
FUNCTION(receive);
FUNCTION(agree);
FUNCTION(refuse);
FUNCTION(fallback);
FUNCTION(abort);

#endif
