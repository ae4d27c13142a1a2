// SPDX-License-Identifier: MIT
/* The module, its sockets and addresses, and what its files share. */
#include "core.h"

#define CAPSULE	"tcap.context"

PyObject *field_error;

bool count_is(Py_ssize_t count, Py_ssize_t wanted)
{
	if (count != wanted)
		PyErr_Format(PyExc_TypeError, "expected %zd arguments", wanted);
	return count == wanted;
}

PyObject *raise_errno(int error)
{
	PyObject *details = Py_BuildValue("is", -error, tcap_strerror(error));

	if (details)
		PyErr_SetObject(PyExc_OSError, details);
	Py_XDECREF(details);
	return NULL;
}

bool context_from(PyObject *capsule, const struct map_context **context)
{
	*context = capsule == Py_None ? NULL : PyCapsule_GetPointer(capsule, CAPSULE);
	return *context || capsule == Py_None;
}

PyObject *context_object(const struct map_context *context)
{
	if (!context)
		Py_RETURN_NONE;
	return Py_BuildValue("siNON", context->name, context->version,
			     ident_object(&context->ident), context->implied ? Py_True : Py_False,
			     PyCapsule_New((void *)context, CAPSULE, NULL));
}

bool ident_from(PyObject *object, struct tcap_ident *ident)
{
	const char *text;
	long number;

	ident->value = 0;
	ident->oid_len = 0;
	ident->form = TCAP_CODE_NONE;
	if (PyLong_Check(object)) {
		number = PyLong_AsLong(object);
		ident->form = TCAP_CODE_INTEGER;
		ident->value = number;
		if (ident->value != number)
			PyErr_SetString(PyExc_ValueError, "a code has at most 32 bits");
	} else if (PyBytes_Check(object) && PyBytes_GET_SIZE(object) <= TCAP_OID_MAX) {
		ident->form = TCAP_CODE_OID;
		ident->oid_len = PyBytes_GET_SIZE(object);
		memcpy(ident->oid, PyBytes_AS_STRING(object), ident->oid_len);
	} else if (object != Py_None) {
		text = PyUnicode_AsUTF8(object);
		if (text && tcap_parse_ident(text, ident))
			PyErr_Format(PyExc_ValueError,
				     "%R is no code such as 45, 1.2.3 or private:2357", object);
	}
	return !PyErr_Occurred();
}

PyObject *ident_object(const struct tcap_ident *ident)
{
	char text[TCAP_TEXT_SIZE];

	if (ident->form == TCAP_CODE_NONE)
		Py_RETURN_NONE;
	if (ident->form == TCAP_CODE_INTEGER)
		return PyLong_FromLong(ident->value);
	if (ident->form == TCAP_CODE_OID)
		return PyBytes_FromStringAndSize((const char *)ident->oid, ident->oid_len);
	return PyUnicode_FromString(tcap_format_ident(ident, text));
}

static PyObject *format_code(PyObject *module, PyObject *code)
{
	char text[TCAP_TEXT_SIZE];
	struct tcap_ident ident;

	return ident_from(code, &ident) ? PyUnicode_FromString(tcap_format_ident(&ident, text)) :
					  NULL;
}

static PyObject *parse_address(PyObject *module, PyObject *args)
{
	struct tcap_addr addr;
	const char *text;
	int format;

	if (!PyArg_ParseTuple(args, "si", &text, &format))
		return NULL;
	if (tcap_parse_addr(text, format, &addr))
		return PyErr_Format(PyExc_ValueError, "%R is no address such as pc=2,ssn=6",
				    PyTuple_GET_ITEM(args, 0));
	return PyBytes_FromStringAndSize((const char *)&addr, sizeof(addr));
}

static int address_from(PyObject *object, struct tcap_addr *addr)
{
	if (!PyBytes_Check(object) || PyBytes_GET_SIZE(object) != sizeof(*addr)) {
		PyErr_SetString(PyExc_TypeError, "not an address");
		return 0;
	}
	memcpy(addr, PyBytes_AS_STRING(object), sizeof(*addr));
	return 1;
}

static PyObject *format_address(PyObject *module, PyObject *args)
{
	char text[TCAP_TEXT_SIZE];
	struct tcap_addr addr;
	int format;

	if (!PyArg_ParseTuple(args, "O&i", address_from, &addr, &format))
		return NULL;
	return PyUnicode_FromString(tcap_format_addr(&addr, format, text));
}

static PyObject *open_socket(PyObject *module, PyObject *args)
{
	struct tcap_addr addr;
	const char *network, *application;
	int fd, shared, error;
	__u32 variant = 0;

	if (!PyArg_ParseTuple(args, "zO&pz", &network, address_from, &addr, &shared, &application))
		return NULL;
	fd = tcap_socket(SOCK_NONBLOCK);
	if (fd < 0)
		return raise_errno(fd);
	error = tcap_set_option(fd, TCAP_REUSEPORT, shared) ?: tcap_bind(fd, network, &addr) ?:
		tcap_get_option(fd, TCAP_VARIANT, &variant);
	if (!error && application &&
	    setsockopt(fd, SOL_TCAP, TCAP_APPLICATION, application, strlen(application)))
		error = -errno;
	if (!error)
		return Py_BuildValue("iI", fd, variant);
	close(fd);
	return raise_errno(error);
}

static PyObject *start_listening(PyObject *module, PyObject *descriptor)
{
	int fd = PyObject_AsFileDescriptor(descriptor);

	if (fd < 0)
		return NULL;
	if (listen(fd, 0))
		return raise_errno(-errno);
	Py_RETURN_NONE;
}

static PyObject *set_option(PyObject *module, PyObject *args)
{
	unsigned int value;
	int fd, option, error;

	if (!PyArg_ParseTuple(args, "iiI", &fd, &option, &value))
		return NULL;
	error = tcap_set_option(fd, option, value);
	if (error)
		return raise_errno(error);
	Py_RETURN_NONE;
}

static PyObject *get_option(PyObject *module, PyObject *args)
{
	int fd, option, error;
	__u32 value;

	if (!PyArg_ParseTuple(args, "ii", &fd, &option))
		return NULL;
	error = tcap_get_option(fd, option, &value);
	return error ? raise_errno(error) : PyLong_FromUnsignedLong(value);
}

#define FAST(name)	{ #name, (PyCFunction)(void (*)(void))core_##name, METH_FASTCALL }

static PyMethodDef functions[] = {
	{ "format_code", format_code, METH_O },
	{ "parse_address", parse_address, METH_VARARGS },
	{ "format_address", format_address, METH_VARARGS },
	{ "open", open_socket, METH_VARARGS },
	{ "listen", start_listening, METH_O },
	{ "set_option", set_option, METH_VARARGS },
	{ "get_option", get_option, METH_VARARGS },
	FAST(describe), FAST(context), FAST(context_for), FAST(encode), FAST(decode),
	FAST(opening), FAST(information), FAST(split_text), FAST(send), FAST(flush),
	FAST(receive), FAST(agree), FAST(refuse), FAST(fallback), FAST(abort),
	{}
};

#define CONSTANT(name)	{ #name, TCAP_##name }

static const struct {
	const char *name;
	long value;
} constants[] = {
	CONSTANT(UNI), CONSTANT(BEGIN), CONSTANT(CONTINUE), CONSTANT(END), CONSTANT(U_ABORT),
	CONSTANT(NOTICE), CONSTANT(F_RETURN), CONSTANT(F_SEQUENCE), CONSTANT(F_PREARRANGED),
	CONSTANT(F_NO_SEGMENT), CONSTANT(F_FINAL), CONSTANT(INVOKE), CONSTANT(RESULT),
	CONSTANT(ERROR), CONSTANT(REJECT), CONSTANT(CANCEL), CONSTANT(C_NOT_LAST),
	CONSTANT(C_LINKED), CONSTANT(C_NO_ID), CONSTANT(C_LOCAL_REJECT), CONSTANT(PROBLEM_INVOKE),
	CONSTANT(PROBLEM_RESULT), CONSTANT(PROBLEM_ERROR), CONSTANT(REASON_CONTEXT),
	CONSTANT(REASON_CAUSE), CONSTANT(REASON_GUARD), CONSTANT(GUARD), CONSTANT(DRAIN),
	CONSTANT(DIALOGUES), CONSTANT(VARIANT_ANSI),
};

static struct PyModuleDef definition = { PyModuleDef_HEAD_INIT, "tcap._core", NULL, -1, functions };

PyMODINIT_FUNC PyInit__core(void)
{
	PyObject *module = PyModule_Create(&definition);
	int error = !module;

	for (size_t i = 0; !error && i < sizeof(constants) / sizeof(*constants); i++)
		error = PyModule_AddIntConstant(module, constants[i].name, constants[i].value);
	if (!error)
		field_error = PyErr_NewExceptionWithDoc("tcap.FieldError",
							"A value cannot be encoded or decoded.",
							PyExc_ValueError, NULL);
	if (field_error && !PyObject_SetAttrString(module, "FieldError", field_error))
		return module;
	Py_XDECREF(module);
	return NULL;
}
