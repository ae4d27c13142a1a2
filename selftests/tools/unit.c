// SPDX-License-Identifier: GPL-2.0
/* libtcap's text and messages, the tools' common code, and the histogram. */
#include <tcap/tcap.h>

#include "lib/harness.h"

#include "common/escape.h"
#include "common/hex.h"
#include "common/textfile.h"
#include "tcapctl/send/histogram.h"

TEST(point_codes_in_each_notation)
{
	static const struct {
		const char *typed, *shown;
		enum tcap_pc_format format;
		__u32 pc;
	} rows[] = {
		{ "1234", "0-154-2", TCAP_PC_ITU, 1234 },
		{ "0x4D2", "0-154-2", TCAP_PC_ITU, 1234 },
		{ "2.068.1", "2-68-1", TCAP_PC_ITU, 4641 },
		{ "7-255-7", "7-255-7", TCAP_PC_ITU, 16383 },
		{ "16384", "16384", TCAP_PC_ITU, 16384 },
		{ "229-1-010", "229-1-10", TCAP_PC_ANSI, 0xe5010a },
		{ "255-255-255", "255-255-255", TCAP_PC_CHINA, 0xffffff },
		{ "127-15-31", "127-15-31", TCAP_PC_JAPAN, 0xffff },
		{ "1-2-3", "1-2-3", TCAP_PC_JAPAN, 579 },
	};
	char text[TCAP_TEXT_SIZE];
	__u32 pc;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		check_context("%s", rows[i].typed);
		CHECK_EQ(0, tcap_parse_pc(rows[i].typed, rows[i].format, &pc));
		CHECK_EQ(rows[i].pc, pc);
		check_string(rows[i].shown, tcap_format_pc(pc, rows[i].format, text));
	}
}

TEST(bad_point_codes_leave_the_result_alone)
{
	static const char *const invalid[] = {
		"", "-1", "1-2", "1-2-3-4", "1-2.3", " 1", "1x", "0x",
	};
	static const char *const too_large[] = { "8-0-0", "0-256-0", "0-0-8", "16777216" };
	__u32 pc = 7;

	for (size_t i = 0; i < ARRAY_SIZE(invalid); i++)
		CHECK_EQ(-EINVAL, tcap_parse_pc(invalid[i], TCAP_PC_ITU, &pc));
	for (size_t i = 0; i < ARRAY_SIZE(too_large); i++)
		CHECK_EQ(-ERANGE, tcap_parse_pc(too_large[i], TCAP_PC_ITU, &pc));
	CHECK_EQ(7, pc);
}

TEST(addresses_read_back_as_written)
{
	static const char *const rows[][2] = {
		{ "SSN=6,pc=2", "pc=0-0-2,ssn=6" },
		{ "gt=+4917AB,ssn=6", "gt=4917ab,ssn=6" },
		{ "opc=3,gt=1,ssn=8,ri=ssn", "opc=0-0-3,gt=1,ssn=8,ri=ssn" },
		{ "gt=12,np=7,tt=9", "gt=12,gti=4,tt=9,np=7,nai=4,ssn=0" },
		{ "gt=12,gti=2,ssn=5", "gt=12,gti=2,ssn=5" },
	};
	struct tcap_addr addr, again;
	char text[TCAP_TEXT_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		CHECK_EQ(0, tcap_parse_addr(rows[i][0], TCAP_PC_ITU, &addr));
		check_string(rows[i][1], tcap_format_addr(&addr, TCAP_PC_ITU, text));
		CHECK_EQ(0, tcap_parse_addr(text, TCAP_PC_ITU, &again));
		CHECK(!memcmp(&addr, &again, sizeof(addr)));
	}
	CHECK_EQ(0, tcap_parse_addr("gt=800,tt=254", TCAP_PC_ANSI, &addr));
	CHECK_EQ(2, addr.gti);
}

TEST(bad_addresses_are_refused)
{
	static const char *const invalid[] = {
		"", "6", "ssn=6,", "ssn=6,ssn=7", "pc=1,opc=2", "tt=1", "gt=12x", "ri=pc", "x=1",
	};
	struct tcap_addr addr;

	for (size_t i = 0; i < ARRAY_SIZE(invalid); i++)
		CHECK_EQ(-EINVAL, tcap_parse_addr(invalid[i], TCAP_PC_ITU, &addr));
	CHECK_EQ(-ERANGE, tcap_parse_addr("ssn=256", TCAP_PC_ITU, &addr));
	CHECK_EQ(0, tcap_parse_addr("gt=12345678901234567890123456789012", TCAP_PC_ITU, &addr));
	CHECK_EQ(-ERANGE,
		 tcap_parse_addr("gt=123456789012345678901234567890123", TCAP_PC_ITU, &addr));
}

TEST(identifiers)
{
	static const char *const rows[][3] = {
		{ "0.4.0.0.1.0.20.3", "0.4.0.0.1.0.20.3", "04000001001403" },
		{ "0.0.17.773.1.1.1", "0.0.17.773.1.1.1", "00118605010101" },
		{ "2.999.3", "2.999.3", "883703" },
		{ "-2147483648", "-2147483648", "" },
		{ "National:0x0301", "national:769", "" },
		{ "private:2357", "private:2357", "" },
	};
	char text[TCAP_TEXT_SIZE];
	struct tcap_ident ident;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		CHECK_EQ(0, tcap_parse_ident(rows[i][0], &ident));
		check_string(rows[i][1], tcap_format_ident(&ident, text));
		check_string(rows[i][2], hex_format(ident.oid, ident.oid_len, text));
	}
	CHECK_EQ(-ERANGE, tcap_parse_ident("1.40", &ident));
	CHECK_EQ(-ERANGE, tcap_parse_ident("2147483648", &ident));
	CHECK_EQ(-EINVAL, tcap_parse_ident("1.2.", &ident));
	ident = (struct tcap_ident){ .form = TCAP_CODE_OID, .oid_len = 2, .oid = { 4, 0x81 } };
	check_string("bad-oid:0481", tcap_format_ident(&ident, text));
}

TEST(a_built_request_reads_back)
{
	const struct tcap_component *invoke;
	struct tcap_ident oid, ident;
	static struct tcap_buf buf;
	const __u8 *parameter;
	size_t len;

	tcap_parse_ident("1.2.3", &oid);
	memset(&buf, 0xff, sizeof(buf));
	tcap_start(&buf, TCAP_BEGIN, 0);
	tcap_put_ident(&buf, TCAP_REC_CONTEXT, &oid);
	tcap_put_component(&buf, TCAP_INVOKE, -3, &oid, "\4\1x", 3);
	tcap_put_reject(&buf, 9, TCAP_PROBLEM_INVOKE, 1);
	CHECK_EQ(0, buf.error);
	CHECK_EQ(0, buf.len % 4);

	invoke = tcap_component(tcap_find(&buf, TCAP_INVOKE));
	CHECK_EQ(-3, invoke->invoke_id);
	CHECK(!memcmp(tcap_get_ident(&invoke->rec, &ident)->oid, "\x2a\3", 2));
	parameter = tcap_parameter(invoke, &len);
	CHECK(len == 3 && !memcmp(parameter, "\4\1x\0\0", 6));
	CHECK_EQ(TCAP_REJECT, tcap_next(&buf, &invoke->rec)->type);
	CHECK(!tcap_next(&buf, tcap_next(&buf, &invoke->rec)));
	CHECK(!tcap_component(tcap_find(&buf, TCAP_REC_CONTEXT)));
}

TEST(a_request_that_does_not_fit_is_never_sent)
{
	static __u8 large[TCAP_MSG_MAX];
	static struct tcap_buf buf;

	tcap_start(&buf, TCAP_BEGIN, 0);
	tcap_put_component(&buf, TCAP_INVOKE, 1, TCAP_INTEGER(1), large, sizeof(large))->op_class =
		2;
	tcap_put_component(&buf, TCAP_INVOKE, 1, TCAP_INTEGER(1), large, SIZE_MAX);
	CHECK_EQ(-EMSGSIZE, tcap_send(-1, &buf, 0));
	CHECK_EQ(-EMSGSIZE, tcap_send_batch(-1, &buf, 1, 0));

	tcap_start(&buf, TCAP_BEGIN, 0);
	tcap_put_component(&buf, TCAP_INVOKE, 65537, TCAP_INTEGER(1), NULL, 0);
	CHECK_EQ(-ERANGE, tcap_send(-1, &buf, 0));
}

TEST(words_of_a_line)
{
	char line[] = "  a\t\"b #c\"  1 , 2,3 d# comment", open[] = "a \"b", *words[4];

	CHECK_EQ(4, textfile_words(line, words, 4));
	check_string("b #c", words[1]);
	check_string("1,2,3", words[2]);
	check_string("d", words[3]);
	CHECK_EQ(-EINVAL, textfile_words(open, words, 4));
}

TEST(text_stays_text)
{
	char *text = escape_dup("\033[2J\xc3\xa9\xe2\x80\xae\xff\n");

	check_string("\\x1b[2J\xc3\xa9\\xe2\\x80\\xae\\xff\\n", text);
	free(text);
}

TEST(percentiles_are_close_and_never_too_low)
{
	static struct histogram h;

	for (__u64 value = 1; value <= 100000; value++)
		histogram_add(&h, value * 1000);
	for (__u64 percent = 1; percent < 100; percent++) {
		__u64 seen = histogram_percentile(&h, percent), exact = percent * 1000000;

		CHECK(seen >= exact && seen <= exact + exact / 64);
	}
	CHECK_EQ(100000000, histogram_percentile(&h, 100));
	CHECK_EQ(1048, histogram_below(&h, 1 << 20));
	histogram_add(&h, UINT64_MAX);
	CHECK(histogram_percentile(&h, 100) == UINT64_MAX);
}

TEST(a_series_equals_its_values)
{
	static struct histogram series, single;

	histogram_add_series(&series, 5000000, 37, 100000, 1);
	for (__u64 i = 0; i < 100000; i++)
		histogram_add(&single, 5000000 - 37 * i);
	CHECK(!memcmp(&series, &single, sizeof(series)));
}

/* As long stalled as running: half of the time, a request would have met the stall. */
TEST(a_stall_weighs_as_much_as_it_lasted)
{
	static struct histogram h;

	for (int i = 0; i < 1024; i++)
		histogram_add(&h, 1024);
	histogram_add(&h, 1024 * 1024);
	CHECK(histogram_percentile(&h, 99) < 1100);
	histogram_fill_stalls(&h, 1024);
	CHECK_EQ(2048, h.total);
	CHECK_EQ(512, histogram_percentile(&h, 75) / 1024 / 16 * 16);
}
