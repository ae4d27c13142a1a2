// SPDX-License-Identifier: MIT
/* Dictionaries to and from libtcap-map's values. */
#include "core.h"

#define NESTING_MAX	40

static const char *text_from(PyObject *object)
{
	Py_ssize_t len;
	const char *text = PyUnicode_AsUTF8AndSize(object, &len);

	if (!text || strlen(text) == (size_t)len)
		return text;
	PyErr_SetString(field_error, "a text cannot hold a NUL");
	return NULL;
}

static bool set_attribute(PyObject *object, const char *name, PyObject *value)
{
	bool done = value && !PyObject_SetAttrString(object, name, value);

	Py_XDECREF(value);
	return done;
}

static PyObject *raise_fault(struct map_value *value, int error)
{
	const char *text = map_explain(value);
	PyObject *exception = PyObject_CallFunction(field_error, "N",
						    PyUnicode_DecodeUTF8(text, strlen(text),
									 "replace"));
	const struct map_fault *fault = &value->fault;

	if (exception &&
	    set_attribute(exception, "field",
			  PyUnicode_DecodeUTF8(fault->field, strlen(fault->field), "replace")) &&
	    set_attribute(exception, "offset", fault->offset < 0 ? Py_BuildValue("") :
								  PyLong_FromLong(fault->offset)) &&
	    set_attribute(exception, "undescribed", PyBool_FromLong(error == -ENOENT)))
		PyErr_SetObject(field_error, exception);
	Py_XDECREF(exception);
	return NULL;
}

/* NOLINTBEGIN(misc-no-recursion): both directions have a bound on their depth. */

static bool add_members(struct map_value *value, struct map_node *node, PyObject *object,
			int depth);

static bool add_text(struct map_value *value, struct map_node *parent, const char *name,
		     PyObject *made)
{
	const char *text = made ? text_from(made) : NULL;

	if (text)
		map_add(value, parent, name, text);
	Py_XDECREF(made);
	return text;
}

static bool add_field(struct map_value *value, struct map_node *parent, const char *name,
		      PyObject *object, int depth)
{
	struct map_node *node;

	if (PyUnicode_Check(object)) {
		Py_INCREF(object);
		return add_text(value, parent, name, object);
	}
	if (PyBool_Check(object))
		map_add(value, parent, name, object == Py_True ? "true" : "false");
	if (PyBool_Check(object) || object == Py_None)
		return true;
	if (PyLong_Check(object))
		return add_text(value, parent, name, PyNumber_ToBase(object, 10));
	if (PyBytes_Check(object) || PyByteArray_Check(object))
		return add_text(value, parent, name, PyObject_CallMethod(object, "hex", NULL));
	if (!(PyDict_Check(object) || PyList_Check(object) || PyTuple_Check(object)) ||
	    depth == NESTING_MAX) {
		PyErr_Format(PyExc_TypeError, "%s: %s", name, depth == NESTING_MAX ? "too deep" :
			     "expected str, int, bool, bytes, dict or list");
		return false;
	}
	node = map_add(value, parent, name, "");
	return !node || add_members(value, node, object, depth + 1);
}

static bool add_members(struct map_value *value, struct map_node *node, PyObject *object, int depth)
{
	PyObject *key, *member;
	const char *name;
	Py_ssize_t at = 0;
	char number[24];

	while (PyDict_Check(object) && PyDict_Next(object, &at, &key, &member)) {
		name = text_from(key);
		if (!name || !add_field(value, node, name, member, depth))
			return false;
	}
	for (; !PyDict_Check(object) && at < PySequence_Fast_GET_SIZE(object); at++) {
		sprintf(number, "%zd", at);
		if (!add_field(value, node, number, PySequence_Fast_GET_ITEM(object, at), depth))
			return false;
	}
	return true;
}

static PyObject *node_object(const struct map_node *node)
{
	bool is_list = node->kind == MAP_LIST;
	PyObject *object, *member;

	switch (node->kind) {
	case MAP_STRING:
		return PyUnicode_FromString(node->text);
	case MAP_INTEGER:
		return PyLong_FromString(node->text, NULL, 10);
	case MAP_BOOLEAN:
		return PyBool_FromLong(*node->text == 't');
	case MAP_OCTETS:
	case MAP_UNKNOWN:
		return PyObject_CallMethod((PyObject *)&PyBytes_Type, "fromhex", "s", node->text);
	default:
		object = is_list ? PyList_New(0) : PyDict_New();
	}
	for (node = node->first; node && object; node = node->next) {
		member = node_object(node);
		if (!member || (is_list ? PyList_Append(object, member) :
					  PyDict_SetItemString(object, node->name, member)))
			Py_CLEAR(object);
		Py_XDECREF(member);
	}
	return object;
}

/* NOLINTEND(misc-no-recursion) */

FUNCTION(describe)
{
	const char *text = count_is(count, 1) ? text_from(args[0]) : NULL;
	struct map_fault fault;

	if (!text)
		return NULL;
	if (map_describe(text, &fault))
		return PyErr_Format(PyExc_ValueError, "%s", fault.text);
	Py_RETURN_NONE;
}

FUNCTION(context)
{
	const char *text = count_is(count, 1) ? text_from(args[0]) : NULL;

	return text ? context_object(map_context(text)) : NULL;
}

FUNCTION(context_for)
{
	const char *text = count_is(count, 1) ? text_from(args[0]) : NULL;

	return text ? context_object(map_context_for(text)) : NULL;
}

FUNCTION(encode)
{
	__u8 parameter[MAP_ENCODED_SIZE];
	const struct map_context *context;
	struct map_value value;
	struct map_code code;
	const char *name;
	int len;

	if (!count_is(count, 4) || !context_from(args[0], &context))
		return NULL;
	name = text_from(args[2]);
	if (!name)
		return NULL;
	map_start(&value, PyLong_AsLong(args[1]), name);
	if (!PyDict_Check(args[3]))
		PyErr_SetString(PyExc_TypeError, "the fields must be a dict");
	if (PyErr_Occurred() || !add_members(&value, value.nodes, args[3], 0))
		return NULL;
	len = map_encode(&value, context, &code, parameter);
	if (len < 0)
		return raise_fault(&value, len);
	return Py_BuildValue("Ny#iI", ident_object(&code.ident), parameter, (Py_ssize_t)len,
			     code.op_class, code.timeout_ms);
}

FUNCTION(decode)
{
	const struct map_context *context;
	struct map_value value;
	struct tcap_ident code;
	Py_ssize_t len;
	long role;
	char *data;
	int error;

	if (!count_is(count, 4) || !context_from(args[0], &context))
		return NULL;
	role = PyLong_AsLong(args[1]);
	if (!ident_from(args[2], &code) || PyBytes_AsStringAndSize(args[3], &data, &len))
		return NULL;
	error = map_decode(&value, context, role, &code, data, len);
	if (error)
		return raise_fault(&value, error);
	return Py_BuildValue("sN", value.nodes->name, node_object(value.nodes));
}

FUNCTION(opening)
{
	const struct map_context *context;
	const char *references[2] = {};
	const struct tcap_rec *info;
	struct tcap_buf begin;
	const __u8 *data;
	size_t len = 0;

	if (!count_is(count, 3) || !context_from(args[0], &context))
		return NULL;
	for (int i = 0; i < 2 && !PyErr_Occurred(); i++)
		references[i] = args[1 + i] == Py_None ? NULL : text_from(args[1 + i]);
	if (PyErr_Occurred())
		return NULL;
	tcap_start(&begin, TCAP_BEGIN, 0);
	if (map_put_opening(&begin, context, references[0], references[1]))
		return PyErr_Format(PyExc_ValueError, "a reference is digits, and needs MAP");
	info = tcap_find(&begin, TCAP_REC_USER_INFO);
	data = info ? tcap_data(info, &len) : NULL;
	return PyBytes_FromStringAndSize((const char *)data, len);
}

FUNCTION(information)
{
	const struct map_context *context;
	struct map_value value;
	struct tcap_buf buf;
	Py_ssize_t len;
	char *data;

	if (!count_is(count, 2) || !context_from(args[0], &context) ||
	    PyBytes_AsStringAndSize(args[1], &data, &len))
		return NULL;
	tcap_start(&buf, TCAP_BEGIN, 0);
	tcap_put_data(&buf, TCAP_REC_USER_INFO, data, len);
	if (map_read(&value, context, tcap_next(&buf, NULL)))
		return PyDict_New();
	return node_object(value.nodes);
}

FUNCTION(split_text)
{
	const char *text = count_is(count, 1) ? text_from(args[0]) : NULL;
	struct map_sms_parts parts;
	PyObject *list, *part;

	if (!text)
		return NULL;
	if (map_sms_split(text, &parts))
		return PyErr_Format(PyExc_ValueError, "more than %d parts", MAP_SMS_PARTS_MAX);
	list = PyList_New(parts.count);
	for (unsigned int i = 0, start = 0; list && i < parts.count; start = parts.ends[i++]) {
		part = PyUnicode_FromStringAndSize(text + start, parts.ends[i] - start);
		if (part)
			PyList_SET_ITEM(list, i, part);
		else
			Py_CLEAR(list);
	}
	return Py_BuildValue("iN", parts.coding, list);
}
