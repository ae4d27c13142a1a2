// SPDX-License-Identifier: GPL-2.0
/* Any frames and delays. A peer that then establishes the data link anew is served. */

#include <sys/socket.h>

#include "fuzz_input.h"

static void discard_frames(void)
{
	uint8_t frame[OCTETS_MAX];
	ssize_t len;

	while ((len = recv(rig.links[X].peer.fd, frame, sizeof(frame), MSG_DONTWAIT)) >= 0)
		CHECK(len >= 3 && len <= 4 + QSIG_MESSAGE_MAX && frame[1] == 0x01);
}

int fuzz_one(const uint8_t *data, size_t size)
{
	struct q921 *peer = &rig.links[X].peer;
	struct fuzz_step step;
	int call;

	rig_start(size && data[0] & 0x40 ? QSIG_SIDE_B : QSIG_SIDE_A);
	call = rig_active(RIG_CALL);
	rig.links[X].bare = true;
	for (int i = 0; i < FUZZ_STEPS_MAX && fuzz_next_step(&data, &size, &step); i++) {
		if (step.kind % 4 == 1)
			rig_wait(step.data.data[0] * 100);
		else if (step.kind % 4 == 2)
			for (int n = step.data.data[0] % 16; n >= 0; n--)
				qsig_notify(rig.pinx, call, 1, NULL, 0, 0);
		else
			q921_send_frame(peer, step.data.data, step.data.len);
		rig_forget();
		discard_frames();
	}

	/* The second SABME comes after any collision with one of the PINX's. */
	rig_wait(4000);
	discard_frames();
	rig.links[X].bare = false;
	q921_reset(peer);
	rig_wait(1000);
	q921_reset(peer);
	rig_forget();
	CHECK(qsig_link_is_up(rig.links[X].link));
	rig_send(X, "0000 75");
	rig_expect(X, "8000 7d 08(81d1) 14(00)");
	rig_stop();
	return 0;
}
