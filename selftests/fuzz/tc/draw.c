// SPDX-License-Identifier: GPL-2.0
/* Requests and messages drawn from the input: mostly sound, and about dialogues that exist. */

#include "world.h"

struct tcap_view input;

static const u8 oid[] = { 0x04, 0x00, 0x00, 0x01, 0x00, 0x14, 0x03 };
static const u8 external[] = { 0x28, 0x06, 0x06, 0x01, 0x2a, 0x81, 0x01, 0xaa };

u8 take(unsigned int choices)
{
	if (!input.len)
		return 0;
	input.len--;
	return *input.data++ % choices;
}

static bool rarely(void)
{
	return take(16) == 15;
}

static bool is_ansi(void)
{
	return world.settings.variant == TCAP_VARIANT_ANSI;
}

static void maybe_damage(u8 *data, size_t len)
{
	while (len && rarely()) {
		size_t at = take(256) % len;

		data[at] = take(256);
	}
}

static struct tcap_view any_parameter(void)
{
	static const u8 small[] = { 0xf2, 0x02, 0x80, 0x00 };
	static const u8 large[1304] = { 0x30, 0x82, 0x05, 0x14 };

	if (rarely())
		return (struct tcap_view){ large, sizeof(large) };
	return take(2) ? (struct tcap_view){ small, sizeof(small) } : (struct tcap_view){};
}

static struct tcap_value any_code(bool context)
{
	if (is_ansi() ? context && take(2) : context || rarely())
		return (struct tcap_value){ oid, 0, TCAP_CODE_OID, 1 + take(sizeof(oid)) };
	return (struct tcap_value){
		.form = is_ansi() && !context ? TCAP_CODE_PRIVATE : TCAP_CODE_INTEGER,
		.number = 45,
	};
}

/* @types counts from TCAP_INVOKE. */
static struct tcap_comp any_component(unsigned int types)
{
	struct tcap_comp comp = { .type = TCAP_INVOKE + take(types), .id = take(8) };

	if (comp.type <= TCAP_ERROR) {
		comp.code = any_code(false);
		comp.parameter = any_parameter();
	} else if (comp.type == TCAP_REJECT) {
		comp.problem_type = take(4 + is_ansi());
		comp.problem = take(8);
	}
	if (rarely()) {
		comp.flags = take(8);
		comp.linked_id = comp.flags & TCAP_C_LINKED ? take(8) : 0;
		comp.id = comp.flags & TCAP_C_NO_ID ? 0 : comp.id;
	}
	return comp;
}

static struct tcap_ident ident_of(struct tcap_value value)
{
	struct tcap_ident ident = { value.number, value.form, value.oid_len };

	memcpy(ident.oid, oid, value.oid_len);
	return ident;
}

static void put_components(struct tcap_buf *buf)
{
	struct tcap_comp comp = any_component(6);
	struct tcap_ident code = ident_of(comp.code);
	u8 op_class = take(5), timeout = take(256);

	for (int i = 0, count = rarely() ? take(140) : 1; i < count; i++) {
		struct tcap_component *rec = tcap_put_component(buf, comp.type, comp.id + i, &code,
								comp.parameter.data,
								comp.parameter.len);

		rec->flags = comp.flags;
		rec->linked_id = comp.linked_id;
		rec->problem_type = comp.problem_type;
		rec->problem = comp.problem;
		rec->op_class = comp.type == TCAP_INVOKE ? op_class : 0;
		if (comp.type == TCAP_INVOKE || comp.type == TCAP_TIMER_RESET)
			rec->timeout_ms = 20 * timeout;
	}
}

static void put_other_record(struct tcap_buf *buf, enum tcap_rec_type type)
{
	struct tcap_ident ident = ident_of(any_code(true));
	struct tcap_addr local = { take(4), take(4), take(8) };

	if (type == TCAP_REC_LOCAL_ADDR)
		tcap_put_local_addr(buf, &local);
	else if (type == TCAP_REC_CONTEXT || type == TCAP_REC_SECURITY)
		tcap_put_ident(buf, type, &ident);
	else
		tcap_put_data(buf, type, external, rarely() ? 0 : sizeof(external));
}

static void put_extra_record(struct tcap_buf *buf, const struct app *app)
{
	u8 memo[TCAP_MEMO_MAX + 1];

	switch (take(5)) {
	case 0:
		tcap_put_data(buf, TCAP_REC_MEMO, memset(memo, take(256), sizeof(memo)),
			      rarely() ? sizeof(memo) - take(2) : take(4));
		break;
	case 1:
		tcap_put_number(buf, TCAP_REC_GUARD, 20 * take(256));
		break;
	case 2:
		tcap_put_number(buf, TCAP_REC_SLS + take(2), take(5));
		break;
	default:
		tcap_put_number(buf, TCAP_REC_SERIAL, app->last_serial - take(4));
	}
}

void draw_request(struct tcap_buf *buf, const struct app *app)
{
	static const u8 types[] = {
		TCAP_BEGIN, TCAP_CONTINUE, TCAP_CONTINUE, TCAP_END, TCAP_U_ABORT, TCAP_LOCAL,
		TCAP_UNI,
	};
	u8 type = types[take(ARRAY_SIZE(types))];

	tcap_start(buf, type, type <= TCAP_BEGIN ? 0 : app->recent_handles[take(RECENT)]);
	buf->msg.cookie = take(4);
	if (!take(4))
		buf->msg.flags = take(32) | (rarely() ? TCAP_F_PREARRANGED : 0);
	if (rarely())
		buf->msg.flags |= take(2) ? TCAP_F_TRIAL : TCAP_F_NO_SEGMENT;
	if (type == TCAP_LOCAL && rarely())
		buf->msg.dialogue = 0;
	while (app->lasting ? take(2) : rarely())
		put_extra_record(buf, app);
	if (type == TCAP_U_ABORT)
		buf->msg.reason = take(4);
	while (take(4) == 3)
		put_other_record(buf, TCAP_REC_LOCAL_ADDR + take(6));
	for (int count = take(4); count; count--)
		put_components(buf);
	maybe_damage(buf->bytes, buf->len);
	if (rarely())
		buf->len -= take(32);
}

static struct tcap_portion any_portion(void)
{
	struct tcap_portion portion = { .apdu = take(2) ? TCAP_APDU_AARQ + take(5) : 0 };

	if (!portion.apdu)
		return portion;
	if (is_ansi())
		portion.apdu = TCAP_APDU_ANSI;
	portion.context = any_code(true);
	if (portion.apdu == TCAP_APDU_USER || take(2))
		portion.user_info = (struct tcap_view){ external, sizeof(external) };
	if (take(2)) {
		portion.no_version = take(2);
		portion.rejected = take(2);
		portion.by_provider = take(2);
		portion.diagnostic = take(4);
		portion.security = is_ansi() ? portion.context : (struct tcap_value){};
	}
	return portion;
}

static struct tcap_view any_message(u8 buf[TCAP_WIRE_MAX])
{
	const struct tcap_pdu *ours = &world.recent_pdus[take(RECENT)];
	struct ber_writer w = ber_writer(buf, TCAP_WIRE_MAX);
	struct tcap_pdu pdu = { .type = TCAP_PKG_UNI + take(5), .dtid = ours->otid };
	struct tcap_portion portion = any_portion();
	const u8 *end = w.pos;

	pdu.otid = (struct tcap_tid){ rarely(), is_ansi() ? 4 : 1 };
	pdu.no_permission = is_ansi() && take(2);
	pdu.has_cause = pdu.type == TCAP_PKG_ABORT && take(2);
	for (int count = pdu.type == TCAP_PKG_ABORT ? 0 : take(4); count; count--) {
		struct tcap_comp comp = any_component(4);

		for (int copies = rarely() ? take(140) : 1; copies; copies--)
			syntax()->encode_component(&w, &comp);
	}
	syntax()->encode(&w, end, &pdu, &portion);
	if (w.overflow)
		return tcap_view(end, end);
	maybe_damage(w.pos, end - w.pos);
	return tcap_view(w.pos, end);
}

void draw_message(struct sccp_indication *ind, u8 buf[TCAP_WIRE_MAX])
{
	ind->label = (struct m3ua_label){ PEER_PC + rarely(), OWN_PC + rarely() };
	ind->msg = (struct sccp_msg){
		.type = SCCP_UDT,
		.called.ssn = FIRST_SSN + take(APPS) + rarely(),
		.calling.ssn = 8,
		.return_on_error = take(2),
		.data = any_message(buf),
	};
	if (rarely()) {
		ind->msg.calling = (struct sccp_addr){ .flags = TCAP_ADDR_ROUTE_GT, .gti = 2 };
		ind->msg.has_importance = true;
	}
}
