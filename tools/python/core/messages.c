// SPDX-License-Identifier: MIT
/* Requests and events as tuples. No call waits, so the interpreter stays locked. */
#include "core.h"

enum send_argument { FD, TYPE, HANDLE, FLAGS, PEER, CONTEXT, USER_INFO, COMPONENTS, SEND_COUNT };

/* The class and the timeout, or for a reject the problem's type and number. */
enum component_item { C_TYPE, C_ID, C_CODE, C_PARAMETER, C_FLAGS, C_LINKED, C_A, C_B, C_COUNT };

static bool put_component(struct tcap_buf *buf, PyObject *tuple)
{
	struct tcap_component *comp;
	struct tcap_ident code;
	long numbers[C_COUNT];
	Py_ssize_t len;
	char *data;

	if (!count_is(PyTuple_Size(tuple), C_COUNT))
		return false;
	for (int i = 0; i < C_COUNT; i++)
		if (i != C_CODE && i != C_PARAMETER)
			numbers[i] = PyLong_AsLong(PyTuple_GET_ITEM(tuple, i));
	if (!ident_from(PyTuple_GET_ITEM(tuple, C_CODE), &code) ||
	    PyBytes_AsStringAndSize(PyTuple_GET_ITEM(tuple, C_PARAMETER), &data, &len))
		return false;
	comp = tcap_put_component(buf, numbers[C_TYPE], numbers[C_ID], &code, data, len);
	comp->flags = numbers[C_FLAGS];
	comp->linked_id = numbers[C_LINKED];
	if (numbers[C_TYPE] == TCAP_REJECT) {
		comp->problem_type = numbers[C_A];
		comp->problem = numbers[C_B];
	} else {
		comp->op_class = numbers[C_A];
		comp->timeout_ms = numbers[C_B];
	}
	if (numbers[C_A] >> 8 ||
	    numbers[C_B] != (numbers[C_TYPE] == TCAP_REJECT ? comp->problem :
			     (long)comp->timeout_ms))
		buf->error = -ERANGE;
	return true;
}

static bool put_records(struct tcap_buf *buf, PyObject *const *args)
{
	struct tcap_ident context;
	struct tcap_addr peer;
	Py_ssize_t len, count;
	char *data;

	if (!ident_from(args[CONTEXT], &context) ||
	    PyBytes_AsStringAndSize(args[PEER], &data, &len))
		return false;
	if (len == sizeof(peer))
		tcap_set_peer(buf, memcpy(&peer, data, sizeof(peer)));
	if (context.form != TCAP_CODE_NONE)
		tcap_put_ident(buf, TCAP_REC_CONTEXT, &context);
	if (PyBytes_AsStringAndSize(args[USER_INFO], &data, &len))
		return false;
	if (len)
		tcap_put_data(buf, TCAP_REC_USER_INFO, data, len);
	count = PyList_Size(args[COMPONENTS]);
	for (Py_ssize_t i = 0; i < count; i++)
		if (!put_component(buf, PyList_GetItem(args[COMPONENTS], i)))
			return false;
	return count >= 0;
}

FUNCTION(send)
{
	struct tcap_buf buf;
	int fd, error;

	if (!count_is(count, SEND_COUNT))
		return NULL;
	fd = PyLong_AsLong(args[FD]);
	tcap_start(&buf, PyLong_AsLong(args[TYPE]), PyLong_AsUnsignedLongLong(args[HANDLE]));
	buf.msg.flags = PyLong_AsLong(args[FLAGS]);
	if (!put_records(&buf, args))
		return NULL;
	error = tcap_send(fd, &buf, MSG_MORE);
	return error ? raise_errno(error) : PyLong_FromUnsignedLongLong(buf.msg.dialogue);
}

/* A request that fails, as an empty one does, lets go of those that were held back. */
FUNCTION(flush)
{
	int fd = count_is(count, 1) ? PyObject_AsFileDescriptor(args[0]) : -1;

	if (fd < 0)
		return NULL;
	send(fd, "", 0, 0);
	Py_RETURN_NONE;
}

/* Takes over the references, and gives NULL if one is missing. */
static PyObject *tuple_of(PyObject **items, int count)
{
	PyObject *tuple = PyTuple_New(count);

	for (int i = 0; i < count; i++) {
		if (!items[i])
			Py_CLEAR(tuple);
		if (tuple)
			PyTuple_SET_ITEM(tuple, i, items[i]);
		else
			Py_XDECREF(items[i]);
	}
	return tuple;
}

static PyObject *bytes_of(const void *data, size_t len)
{
	return PyBytes_FromStringAndSize(data, len);
}

static PyObject *component_object(const struct tcap_component *comp)
{
	struct tcap_ident code;
	size_t len;
	const __u8 *parameter = tcap_parameter(comp, &len);
	PyObject *items[] = {
		PyLong_FromLong(comp->rec.type), PyLong_FromLong(comp->invoke_id),
		ident_object(tcap_get_ident(&comp->rec, &code)), bytes_of(parameter, len),
		PyLong_FromLong(comp->flags), PyLong_FromLong(comp->linked_id),
		PyLong_FromLong(comp->problem_type), PyLong_FromLong(comp->problem),
	};

	return tuple_of(items, C_COUNT);
}

static PyObject *components_of(const struct tcap_buf *event)
{
	PyObject *list = PyList_New(0), *item;
	const struct tcap_rec *rec;

	tcap_for_each(rec, event) {
		if (!list || !tcap_component(rec))
			continue;
		item = component_object(tcap_component(rec));
		if (!item || PyList_Append(list, item))
			Py_CLEAR(list);
		Py_XDECREF(item);
	}
	return list;
}

static PyObject *event_object(const struct tcap_buf *event)
{
	const struct tcap_rec *context = tcap_find(event, TCAP_REC_CONTEXT);
	const struct tcap_rec *info = tcap_find(event, TCAP_REC_USER_INFO);
	const struct tcap_msg *msg = &event->msg;
	struct tcap_ident ident = {};
	size_t len = 0;
	const __u8 *data = info ? tcap_data(info, &len) : NULL;
	PyObject *items[] = {
		PyLong_FromLong(msg->type), PyLong_FromUnsignedLongLong(msg->dialogue),
		PyLong_FromLong(msg->flags), components_of(event),
		ident_object(context ? tcap_get_ident(context, &ident) : &ident),
		bytes_of(data, len),
		bytes_of(&event->peer.stcap_addr, event->peer.stcap_family == AF_UNSPEC ? 0 :
			 sizeof(event->peer.stcap_addr)),
		PyLong_FromLong(msg->reason), PyLong_FromLong(msg->cause),
		bytes_of(event->bytes, event->len),
	};

	return tuple_of(items, sizeof(items) / sizeof(void *));
}

/* Each thread has buffers of its own, for the collector may let another run. */
FUNCTION(receive)
{
	static __thread struct tcap_buf events[TCAP_BATCH_MAX];
	int fd = count_is(count, 1) ? PyObject_AsFileDescriptor(args[0]) : -1, got;
	PyObject *items[TCAP_BATCH_MAX];

	if (fd < 0)
		return NULL;
	got = tcap_recv_batch(fd, events, TCAP_BATCH_MAX, 0);
	if (got < 0 && got != -EAGAIN && got != -EINTR)
		return raise_errno(got);
	for (int i = 0; i < got; i++)
		items[i] = event_object(&events[i]);
	return tuple_of(items, got < 0 ? 0 : got);
}

static bool take_event(PyObject *const *args, struct tcap_buf *event,
		       const struct map_context **context)
{
	Py_ssize_t len;
	char *data;

	if (PyBytes_AsStringAndSize(args[0], &data, &len) || !context_from(args[1], context))
		return false;
	if (len < (Py_ssize_t)sizeof(event->msg) || len > TCAP_MSG_MAX) {
		PyErr_SetString(PyExc_ValueError, "not an event");
		return false;
	}
	memcpy(event->bytes, data, len);
	event->len = len;
	return true;
}

FUNCTION(agree)
{
	const struct map_context *context;
	struct tcap_buf event;

	if (!count_is(count, 2) || !take_event(args, &event, &context))
		return NULL;
	return context_object(map_agree(&event, context));
}

FUNCTION(fallback)
{
	const struct map_context *context;
	struct tcap_buf event;

	if (!count_is(count, 2) || !take_event(args, &event, &context))
		return NULL;
	return context_object(context ? map_fallback(context, &event) : NULL);
}

/* Of the contexts that are served, it offers the one that is a version of the proposed. */
FUNCTION(refuse)
{
	const struct map_context *context;
	struct tcap_buf event, refusal;
	int fd, error;

	fd = count > 2 ? PyObject_AsFileDescriptor(args[0]) : count_is(count, 3) - 1;
	if (fd < 0 || !take_event(args + 1, &event, &context))
		return NULL;
	for (Py_ssize_t i = 2; i < count; i++) {
		struct tcap_ident proposed = {}, offered = {};

		if (!context_from(args[i], &context))
			return NULL;
		map_start_refusal(&refusal, &event, context);
		if (!refusal.msg.reason)
			break;
		tcap_get_ident(tcap_find(&event, TCAP_REC_CONTEXT), &proposed);
		tcap_get_ident(tcap_find(&refusal, TCAP_REC_CONTEXT), &offered);
		if (memcmp(proposed.oid, offered.oid, sizeof(offered.oid)))
			break;
	}
	error = tcap_send(fd, &refusal, 0);
	if (error && error != -EAGAIN)
		error = map_abort(fd, event.msg.dialogue, NULL, 0);
	if (error)
		return raise_errno(error);
	Py_RETURN_NONE;
}

FUNCTION(abort)
{
	int fd = count_is(count, 3) ? PyObject_AsFileDescriptor(args[0]) : -1, error;
	const struct map_context *context;
	__u64 handle;

	if (fd < 0 || !context_from(args[2], &context))
		return NULL;
	handle = PyLong_AsUnsignedLongLong(args[1]);
	if (PyErr_Occurred())
		return NULL;
	error = map_abort(fd, handle, context, 0);
	if (error)
		return raise_errno(error);
	Py_RETURN_NONE;
}
