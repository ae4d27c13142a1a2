// SPDX-License-Identifier: GPL-2.0
/* An echo of N-UNITDATA over libosmo-sigtran: M3UA and SCCP, but no TCAP. */
#include <osmocom/core/application.h>
#include <osmocom/core/logging.h>
#include <osmocom/core/select.h>
#include <osmocom/sigtran/osmo_ss7.h>
#include <osmocom/sigtran/sccp_helpers.h>
#include <osmocom/sigtran/sccp_sap.h>

#include "payload.h"

#define CLIENT_PC	1
#define SERVER_PC	2
#define SSN		6
#define SERVER_PORT	4905
#define CLIENT_PORT	4906
#define LOOPBACK	"127.0.0.1"

static const struct workload *workload;
static struct meter meter;

static void start_library(const struct workload *load)
{
	static const struct log_info no_categories;

	workload = load;
	log_init(&no_categories, NULL);
	osmo_fsm_log_addr(false);
	osmo_ss7_init();
}

static bool is_unitdata(const struct osmo_prim_hdr *prim)
{
	return OSMO_PRIM_HDR(prim) == OSMO_PRIM(OSMO_SCU_PRIM_N_UNITDATA, PRIM_OP_INDICATION);
}

static int on_request(struct osmo_prim_hdr *prim, void *user)
{
	const struct osmo_scu_unitdata_param *data = &((struct osmo_scu_prim *)prim)->u.unitdata;
	uint8_t reply[PAYLOAD_MAX] = {};

	if (is_unitdata(prim) && msgb_l2len(prim->msg) >= PAYLOAD_CHECKED) {
		memcpy(reply, msgb_l2(prim->msg), PAYLOAD_CHECKED);
		osmo_sccp_tx_unitdata(user, &data->called_addr, &data->calling_addr, reply,
				      workload->reply_size);
	}
	msgb_free(prim->msg);
	return 0;
}

static void serve(const struct workload *load)
{
	struct osmo_sccp_instance *sccp;

	start_library(load);
	sccp = osmo_sccp_simple_server(NULL, SERVER_PC, OSMO_SS7_ASP_PROT_M3UA, SERVER_PORT,
				       LOOPBACK);
	if (!sccp || !osmo_sccp_simple_server_add_clnt(sccp, OSMO_SS7_ASP_PROT_M3UA, "client",
						       CLIENT_PC, SERVER_PORT, CLIENT_PORT,
						       LOOPBACK) ||
	    !osmo_sccp_user_bind(sccp, "echo", on_request, SSN))
		errx(EXIT_FAILURE, "libosmo-sigtran made no server");
	osmo_sccp_get_ss7(sccp)->cfg.permit_dyn_rkm_alloc = true;
	server_ready();
	for (;;)
		osmo_select_main(0);
}

static int on_reply(struct osmo_prim_hdr *prim, void *user)
{
	if (is_unitdata(prim))
		meter_complete(&meter,
			       payload_verify(&meter, msgb_l2(prim->msg), msgb_l2len(prim->msg)));
	msgb_free(prim->msg);
	return 0;
}

static bool is_active(struct osmo_sccp_instance *sccp)
{
	struct osmo_ss7_route *route = osmo_ss7_route_lookup(osmo_sccp_get_ss7(sccp), SERVER_PC);

	return route && route->dest.as && osmo_ss7_as_active(route->dest.as);
}

static void drive(const struct workload *load, struct outcome *outcome)
{
	struct osmo_sccp_addr client, server;
	struct osmo_sccp_instance *sccp;
	struct osmo_sccp_user *user;
	uint8_t request[PAYLOAD_MAX];
	uint64_t number;

	start_library(load);
	sccp = osmo_sccp_simple_client(NULL, "client", CLIENT_PC, OSMO_SS7_ASP_PROT_M3UA,
				       CLIENT_PORT, LOOPBACK, SERVER_PORT, LOOPBACK);
	user = sccp ? osmo_sccp_user_bind(sccp, "driver", on_reply, SSN) : NULL;
	if (!user)
		errx(EXIT_FAILURE, "libosmo-sigtran made no client");
	while (!is_active(sccp))
		osmo_select_main(0);
	osmo_sccp_make_addr_pc_ssn(&client, CLIENT_PC, SSN);
	osmo_sccp_make_addr_pc_ssn(&server, SERVER_PC, SSN);
	memcpy(request, payload_pattern, sizeof(request));

	for (meter_start(&meter, load, outcome); meter_is_running(&meter); osmo_select_main(0)) {
		for (unsigned int left = meter_issue(&meter, &number); left; left--, number++) {
			memcpy(request, &number, sizeof(number));
			osmo_sccp_tx_unitdata(user, &client, &server, request, load->request_size);
		}
	}
	meter_finish(&meter);
}

const struct protocol osmo_sigtran = { serve, drive };
