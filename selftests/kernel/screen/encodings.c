// SPDX-License-Identifier: GPL-2.0
/*
 * The property: whatever the module would deliver with a barred operation is
 * refused, however it is encoded. Each random message goes to an SSN that the
 * rule spares, which shows what would be delivered, to one that it guards, and
 * to the relay. $TCAP_SEED picks the messages, and $TCAP_ROUNDS says how many.
 */

#include <fnmatch.h>

#include "kernel/party.h"
#include "screened.h"

#define SPARED		"4207"
#define BARRED_CODE	0x47
#define FREE_CODE	0x2d

enum shape { SHAPE_UNI, SHAPE_BEGIN, SHAPE_CONTINUE, SHAPE_END, SHAPES };

struct specimen {
	struct dice dice;
	bool ansi;
	enum shape shape;
	bool barred;
	bool doubtful;		/* it may be unjudged, or no longer what it was made as */
};

struct trial {
	struct gateway node;
	int spared_fd;
	uint32_t next_id;
};

static void append(struct bytes *to, struct bytes more)
{
	CHECK(to->len + more.len <= BYTES_MAX);
	memcpy(to->data + to->len, more.data, more.len);
	to->len += more.len;
}

/* With its length in any of the forms. */
static struct bytes element(struct specimen *s, uint8_t tag, struct bytes contents)
{
	unsigned int form = roll(&s->dice, 10), width = form < 3 ? 2 + form : 1;
	struct bytes whole;

	if (form == 3 && tag & 0x20) {
		whole = bytes("%02x 80", tag);
		append(&contents, bytes("0000"));
	} else if (form <= 4 || contents.len > 127) {
		width += width == 1 && contents.len > 255;
		whole = bytes("%02x %02x %0*zx", tag, 0x80 | width, 2 * (int)width, contents.len);
	} else {
		whole = bytes("%02x %02zx", tag, contents.len);
	}
	append(&whole, contents);
	return whole;
}

static struct bytes itu_code(struct specimen *s, uint8_t code)
{
	unsigned int form = roll(&s->dice, 16);

	s->doubtful |= form < 2;
	if (!form)
		return element(s, 0x06, bytes("04000001 %02x", code));
	return element(s, 0x02, bytes("00*%u %02x", form == 1 ? 5 : form < 6 ? form - 2 : 0, code));
}

static struct bytes component(struct specimen *s)
{
	uint8_t code = roll(&s->dice, 3) ? FREE_CODE : BARRED_CODE, id = roll(&s->dice, 100);
	struct bytes inside = element(s, s->ansi ? 0xcf : 0x02, bytes("%02x", id));

	if (!roll(&s->dice, 6)) {
		if (s->ansi)
			append(&inside, bytes("f200"));
		return element(s, s->ansi ? 0xea : 0xa2, inside);
	}
	s->barred |= code == BARRED_CODE;
	append(&inside, s->ansi ? element(s, 0xd1, bytes("00%02x", code)) : itu_code(s, code));
	if (s->ansi || roll(&s->dice, 2))
		append(&inside, element(s, s->ansi ? 0xf2 : 0x30,
					element(s, 0x80, bytes("5a*%u", roll(&s->dice, 30)))));
	return element(s, !s->ansi ? 0xa1 : roll(&s->dice, 2) ? 0xe9 : 0xed, inside);
}

static struct bytes identifiers(struct specimen *s, uint32_t own, uint32_t theirs)
{
	struct bytes from = bytes("%08x", own), to = bytes("%08x", theirs), all = {};

	if (s->shape == SHAPE_BEGIN || s->shape == SHAPE_CONTINUE)
		all = s->ansi ? from : element(s, 0x48, from);
	if (s->shape >= SHAPE_CONTINUE)
		append(&all, s->ansi ? to : element(s, 0x49, to));
	return s->ansi ? element(s, 0xc7, all) : all;
}

static struct bytes message(struct specimen *s, uint32_t own, uint32_t theirs)
{
	static const uint8_t tags[2][SHAPES] = {
		{ 0x61, 0x62, 0x65, 0x64 }, { 0xe1, 0xe2, 0xe5, 0xe4 },
	};
	struct bytes inside = identifiers(s, own, theirs), components = {};

	for (unsigned int left = 1 + roll(&s->dice, 3); left; left--)
		append(&components, component(s));
	if (!roll(&s->dice, 5)) {
		components.data[roll(&s->dice, components.len)] ^= 1 << roll(&s->dice, 8);
		s->doubtful = true;
	}
	append(&inside, element(s, s->ansi ? 0xe8 : 0x6c, components));
	return element(s, tags[s->ansi][s->shape], inside);
}

/* Cut at random, or whole. */
static void send_message(struct specimen *s, struct peer *peer, const struct bytes *wire)
{
	unsigned int count = roll(&s->dice, 2) && wire->len < 200 ? 1 : 2 + roll(&s->dice, 4);
	size_t size = (wire->len + count - 1) / count;

	count = (wire->len + size - 1) / size;
	if (count == 1) {
		peer_tcap(peer, "%s", hex(wire->data, wire->len));
		return;
	}
	for (size_t i = 0, at = 0; i < count; i++, at += size)
		peer_sccp(peer, "11010f | %s | 4208 | %s | 10(%02zx 000001) 00", peer->called,
			  hex(wire->data + at, i < count - 1 ? size : wire->len - at),
			  (i ? 0 : 0x80) | (count - 1 - i));
}

/* With an empty Begin. Returns our ID. */
static uint32_t open_dialogue(struct peer *peer, int fd, bool ansi, uint32_t own)
{
	char pattern[64];

	peer_tcap(peer, ansi ? "e2{c7{%08x}}" : "62{48{%08x}}", own);
	request(fd, "continue %llu", expect(fd, "begin*"));
	snprintf(pattern, sizeof(pattern),
		 ansi ? "..{c7{........ %08x} e800}" : "65{48{........} 49{%08x}}", own);
	while (!bytes_match(peer_read_tcap(peer), pattern))
		;
	return bytes_number(&peer->got_sccp.parts[PART_DATA], 4, 4);
}

enum delivery { NOTHING, HARMLESS, HARMFUL };

static enum delivery deliver(struct trial *t, struct specimen s, const char *called, int fd)
{
	struct peer *peer = t->node.peer;
	uint32_t own = t->next_id++, theirs = 0;
	enum delivery seen = NOTHING;
	struct bytes wire;
	const char *text;

	peer->called = called;
	if (s.shape >= SHAPE_CONTINUE)
		theirs = open_dialogue(peer, fd, s.ansi, own);
	wire = message(&s, own, theirs);
	check_context("%.300s", hex(wire.data, wire.len));
	send_message(&s, peer, &wire);
	peer_m3ua(peer, "0303");
	peer_skip_to(peer, "0306");
	while (try_receive(fd, MSG_DONTWAIT) > 0) {
		text = event_text(&last_event);
		if (!fnmatch(s.ansi ? "*invoke *code=private:71 *" : "*invoke *code=71[; ]*",
			     str("%s ", text), 0))
			seen = HARMFUL;
		else if (!seen && !strstr(text, "reason=operator"))
			seen = HARMLESS;
	}
	return seen;
}

/* Returns whether it got through, which it may only do unchanged. */
static bool relay(struct trial *t, struct specimen *s)
{
	const char *marker = s->ansi ? "e2{c7{ffffffff}}" : "62{48{ff}}";
	struct bytes wire = message(s, 1, 2);

	t->node.peer->called = ABROAD;
	send_message(s, t->node.peer, &wire);
	peer_tcap(t->node.peer, "%s", marker);
	if (bytes_match(peer_read_tcap(t->node.far), marker))
		return false;
	check_bytes(&t->node.far->got_sccp.parts[PART_DATA], "%s", hex(wire.data, wire.len));
	peer_expect_tcap(t->node.far, "%s", marker);
	return true;
}

static void check_property(bool ansi)
{
	struct trial t = { start_gateway(ansi ? ANSI_NETWORK : ""), app_server("ssn=7") };
	unsigned int harmful = 0, harmless = 0;
	struct dice dice = dice_seed(ansi);

	nl("screen new number=1 ssn=6 operation=%s71 action=drop", ansi ? "private:" : "");
	for (unsigned int left = rounds(150); left; left--) {
		struct specimen s = { .ansi = ansi, .shape = roll(&dice, SHAPES) };
		enum delivery spared, guarded;
		bool relayed;

		s.dice = dice;
		spared = deliver(&t, s, SPARED, t.spared_fd);
		guarded = deliver(&t, s, "4206", t.node.fd);
		relayed = relay(&t, &s);
		dice = s.dice;

		CHECK(guarded != HARMFUL);
		CHECK(spared != HARMFUL || (guarded == NOTHING && !relayed));
		if (!s.doubtful) {
			CHECK_EQ(!s.barred, relayed);
			CHECK_EQ(s.barred ? NOTHING : spared, guarded);
		}
		harmful += spared == HARMFUL;
		harmless += guarded == HARMLESS;
	}
	fprintf(stderr, "# %u were harmful, and %u passed\n", harmful, harmless);
	CHECK(harmful > rounds(150) / 5 && harmless > rounds(150) / 5);
	nl_check("network reassemblies=0");
}

NODE_TEST(no_itu_encoding_hides_a_barred_operation)
{
	check_property(false);
}

NODE_TEST(no_ansi_encoding_hides_a_barred_operation)
{
	check_property(true);
}
