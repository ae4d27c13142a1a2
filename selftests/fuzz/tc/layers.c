// SPDX-License-Identifier: GPL-2.0
/* The layers around kmod/tc. Whatever it sends must be sound. */

#include "world.h"

#include "codec/properties.h"

struct world world;

void tcap_drop(struct tcap_network *network, enum tcap_counter reason)
{
	tcap_count(network, reason);
}

bool tcap_may_answer_junk(struct tcap_network *network)
{
	return world.settings.junk_rate;
}

void tcap_rest(ktime_t step_began, unsigned int times)
{
	CHECK_EQ(0, machine.locks);
}

bool sccp_subsystem_is_bound(const struct tcap_network *network, u8 ssn)
{
	return ssn >= FIRST_SSN && ssn < FIRST_SSN + APPS;
}

static struct tc_user *user_of(u8 ssn)
{
	return sccp_subsystem_is_bound(&world.network, ssn) ? &world.apps[ssn - FIRST_SSN].user :
							      NULL;
}

struct tc_user *tc_ind_choose_listener(const struct sccp_indication *ind)
{
	struct tc_user *user = user_of(ind->msg.called.ssn);

	return user && user->listening ? user : NULL;
}

struct tc_user *tc_ind_find_returned_to(struct tcap_network *network, u8 ssn)
{
	struct tc_user *user = user_of(ssn);

	return user && user->wants_notices ? user : NULL;
}

void tc_ind_event(struct tc_user *user)
{
	CHECK(user->lock.held && tc_user_has_events(user));
}

void tc_ind_status(struct tcap_network *network, const struct tcap_rec_status *change)
{
}

void tc_ind_room(struct tcap_network *network)
{
}

void sccp_subsystem_equip(struct tcap_network *network, u8 ssn)
{
}

void sccp_subsystem_count(struct tcap_network *network, u8 ssn, int sockets)
{
}

const char *m3ua_source_name(const struct m3ua_transport *source)
{
	return "link";
}

void m3ua_reader_offer(struct m3ua_transport *source, struct tcap_reader *reader)
{
}

void m3ua_reader_withdraw(struct tcap_network *network, struct tcap_reader *reader)
{
}

void m3ua_flush_batch(struct tcap_network *network, struct tcap_batch *batch)
{
	batch->held = false;
}

void sccp_report_congestion(const struct sccp_indication *ind)
{
}

void sccp_answer_path(const struct sccp_indication *ind, struct sccp_path *path)
{
	*path = (struct sccp_path){ ind->msg.called, ind->msg.calling, ind->label.opc };
	sccp_addr_imply_pc(&path->local, ind->label.dpc);
}

int sccp_send(struct tcap_network *network, const struct sccp_path *path,
	      const struct sccp_request *request)
{
	static struct decoded msg;

	CHECK(request->data.len <= TCAP_WIRE_MAX);
	if (!decode_tcap(syntax(), request->data, &msg))
		fail("sent %s", hex(request->data.data, request->data.len));
	CHECK(msg.count <= TCAP_COMPONENTS_MAX);
	if (request->flags & TCAP_F_NO_SEGMENT && request->data.len > U8_MAX)
		return -EMSGSIZE;
	if (request->flags & TCAP_F_TRIAL)
		return -ECANCELED;
	if (world.link_error)
		return world.link_error;

	if (msg.pdu.otid.len) {
		CHECK(msg.pdu.otid.value >= world.settings.tid_min &&
		      msg.pdu.otid.value <= world.settings.tid_max);
		world.recent_pdus[world.sent % RECENT] = msg.pdu;
	}
	if (request->batch)
		request->batch->held = true;
	world.sent++;
	world.last_len = request->data.len;
	memcpy(world.last_sent, request->data.data, request->data.len);
	return 0;
}
