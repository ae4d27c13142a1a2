// SPDX-License-Identifier: GPL-2.0
/* libtcap-map without a socket. The octets here are worked out from the standards. */
#include <stdio.h>

#include "fields.h"
#include "lib/bytes.h"
#include "lib/harness.h"

#define SRI		"sendRoutingInfoForSM"
#define SRI_FIELDS	"msisdn=4477|sm-RP-PRI=true|serviceCentreAddress=123"
#define SRI_OCTETS	"8003914477 8101ff 82039121f3"
#define USSD		"unstructuredSS-Request"
#define MT		"mt-forwardSM"
#define MT_FIELDS	"sm-RP-DA.noSM-RP-DA=true|sm-RP-OA.noSM-RP-OA=true"
#define DELIVER		"|sm-RP-UI.deliver."
#define SUBMIT		"|sm-RP-UI.submit."
#define NOON		"2026-12-20T12:00:00+00:00"

static struct map_value value;

static void set_fields(enum tcap_rec_type role, const char *name, const char *fields)
{
	char copy[8192], *rest = copy, *text;

	check_context("%s %.200s", name, fields);
	snprintf(copy, sizeof(copy), "%s", fields);
	map_start(&value, role, name);
	while (*fields && (text = strsep(&rest, "|"))) {
		const char *path = strsep(&text, "=");

		map_set(&value, path, text);
	}
}

static struct bytes encoded(const struct map_context *context)
{
	__u8 parameter[MAP_ENCODED_SIZE];
	struct map_code code;
	int len = map_encode(&value, context, &code, parameter);

	if (len < 0)
		fail("%s", map_explain(&value));
	return bytes_from(parameter, len);
}

static const char *decoded(const struct map_context *context, enum tcap_rec_type role, int code,
			   struct bytes parameter)
{
	static struct text text;

	if (map_decode(&value, context, role, TCAP_INTEGER(code), parameter.data, parameter.len))
		return map_explain(&value);
	fields_text(&text, &value, "|");
	text.s[text.len - !!text.len] = '\0';
	return text.s;
}

static void encodes(const char *operation, const char *fields, const char *octets)
{
	struct bytes seen;

	set_fields(TCAP_INVOKE, operation, fields);
	seen = encoded(map_context_for(operation));
	check_bytes(&seen, "%s", octets);
}

static void both_ways(const char *operation, int code, const char *fields, const char *octets)
{
	encodes(operation, fields, octets);
	check_string(fields, decoded(map_context_for(operation), TCAP_INVOKE, code,
				     bytes("%s", octets)));
}

static void refused(const char *operation, const char *fields, const char *explanation)
{
	__u8 parameter[MAP_ENCODED_SIZE];
	struct map_code code;

	set_fields(TCAP_INVOKE, operation, fields);
	CHECK(map_encode(&value, map_context_for(operation), &code, parameter) < 0);
	check_string(str("%s: %s", operation, explanation), map_explain(&value));
}

static const char *repeated(const char *text, int times)
{
	static struct text all;

	for (text_clear(&all); times; times--)
		text_add(&all, "%s", text);
	return all.s;
}

TEST(names_ignore_case_and_order)
{
	both_ways(SRI, 45, SRI_FIELDS, "30{" SRI_OCTETS "}");
	encodes("sendroutinginfoforsm", "SERVICECENTREADDRESS=+123|sm_rp_pri=yes|Msisdn=4477",
		"30{" SRI_OCTETS "}");
	CHECK(map_is(&value, SRI) && !map_is(&value, "sendRoutingInfo") &&
	      !map_get(&value, "imsi"));
}

TEST(a_field_that_cannot_be_encoded_is_named)
{
	refused(SRI, "msisdn=1|sm-RP-PRI=true", "serviceCentreAddress: missing");
	refused(SRI, SRI_FIELDS "|msidsn=1", "msidsn: no such field");
	refused(SRI, SRI_FIELDS "|msisdn=12x", "msisdn: expected digits");
	refused(SRI, SRI_FIELDS "|msisdn=1,nai=8", "msisdn: nai is from 0 to 7");
	refused(SRI, SRI_FIELDS "|msisdn=12345678901234567",
		"msisdn: 10 octets are not from 1 to 9");
	refused(SRI, SRI_FIELDS "|sm-RP-MTI=11", "sm-RP-MTI: expected a number from 0 to 10");
	refused(SRI, SRI_FIELDS "|msisdn.x=1", "msisdn.x: no such field");
	refused(SRI, SRI_FIELDS "|unknown-1=0402ff", "unknown-1: expected one whole BER element");
	refused("requestReportBCSMEvent",
		"bcsmEvents.0.eventTypeBCSM=oAnswer|bcsmEvents.0.monitorMode=x",
		str("bcsmEvents.0.monitorMode: expected %s, or a number",
		    "interrupted, notifyAndContinue, transparent"));
	refused("connect", "destinationRoutingAddress.1=1",
		"destinationRoutingAddress.1: a list's items are numbered from 0, in order");
	refused("continue", "x=1", "x: no such field");
	refused("nothing", "", "no such operation or context");
	refused("connect", "destinationRoutingAddress=1|alertingPattern=0001",
		"alertingPattern: 2 octets are not from 3 to 3");
	refused(SRI, SRI_FIELDS "|sm-RP-SMEA=", "sm-RP-SMEA: 0 octets are not from 1 to 12");
}

TEST(a_faulty_parameter_names_field_and_offset)
{
	static const char *const rows[][2] = {
		{ "30{8003914477 8101ff}", ": serviceCentreAddress at offset 10: missing" },
		{ "30{8101ff 82039121f3}", ": msisdn at offset 2: missing" },
		{ "30{8003914f77 8101ff 82039121f3}",
		  ": msisdn at offset 2: a filler among its digits" },
		{ "30{8003914477 8100 82039121f3}",
		  ": sm-RP-PRI at offset 7: 0 octets are not from 1 to 1" },
		{ "30{a000 8101ff 82039121f3}", ": msisdn at offset 2: it must be primitive" },
		{ "30{8003914477 8105ff}", " at offset 7: bad BER: a wrong tag or length" },
		{ "0400", " at offset 0: a wrong tag" },
		{ "3001", " at offset 0: not one BER element" },
		{ "", ": the parameter is missing" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		check_string(str(SRI "%s", rows[i][1]),
			     decoded(map_context_for(SRI), TCAP_INVOKE, 45,
				     bytes("%s", rows[i][0])));
	check_string(SRI ": locationInfoWithLMSI.lmsi at offset 14: 1 octets are not from 4 to 4",
		     decoded(map_context_for(SRI), TCAP_RESULT, 45,
			     bytes("30{0403000101 a0{8103914477 040100}}")));
}

TEST(what_is_unknown_keeps_its_octets_and_its_place)
{
	both_ways(SRI, 45,
		  str("unknown-1=9f810001aa|msisdn=4477|unknown-2=bf208005000000|sm-RP-PRI=true|%s",
		      "serviceCentreAddress=123|extensionContainer=a0020500|unknown-3=9e8100"),
		  "30{9f810001aa 8003914477 bf208005000000 8101ff 82039121f3 a604a0020500 9e8100}");
	both_ways("eventReportBCSM", 24, "eventTypeBCSM=99|legID.unknown-1=870101",
		  "30{800163 a303870101}");
	both_ways("continue", 31, "unknown-1=0400", "0400");
}

TEST(long_and_indefinite_lengths_are_read)
{
	check_string(SRI_FIELDS, decoded(map_context_for(SRI), TCAP_INVOKE, 45,
					 bytes("3080 808103914477 81820001ff 82039121f3 0000")));
	both_ways(SRI, 45, str(SRI_FIELDS "|unknown-1=9e82012c%s", repeated("5a", 300)),
		  "30{" SRI_OCTETS " 9e{5a*300}}");
	refused(SRI, str(SRI_FIELDS "|extensionContainer=04820f60%s", repeated("5a", 3936)),
		"extensionContainer: more than 3952 octets");
	check_string(SRI " at offset 1033: more than 512 fields",
		     decoded(map_context_for(SRI), TCAP_INVOKE, 45,
			     bytes("30{" SRI_OCTETS " %s}", repeated("0500", 600))));
}

TEST(an_older_version_leaves_out_what_it_lacks)
{
	struct bytes seen;

	set_fields(TCAP_INVOKE, SRI, SRI_FIELDS "|gprsSupportIndicator=true");
	seen = encoded(map_context("shortMsgGatewayContext-v2"));
	check_bytes(&seen, "30{" SRI_OCTETS "}");
	set_fields(TCAP_INVOKE, "checkIMEI", "imei=1234567890123456|requestedEquipmentInfo=bmuef");
	seen = encoded(map_context("equipmentMngtContext"));
	check_bytes(&seen, "30{04082143658709214365 03020640}");
	seen = encoded(map_context("0.4.0.0.1.0.13.2"));
	check_bytes(&seen, "04082143658709214365");
	set_fields(TCAP_ERROR, "unknownSubscriber", "unknownSubscriberDiagnostic=imsiUnknown");
	CHECK_EQ(0, encoded(map_context("0.4.0.0.1.0.20.2")).len);
	check_string("shortMsgGatewayContext-v3 has no such operation",
		     decoded(map_context_for(SRI), TCAP_INVOKE, 2, bytes("3000")));
}

TEST(numbers_keep_their_indicators)
{
	both_ways("connect", 20,
		  str("destinationRoutingAddress.0=12345,nai=3,inn=1|genericNumbers.0=%s",
		      "1b,qualifier=1,presentation=1"),
		  "30{a0{04058390214305} ae{0404010417b1}}");
	encodes("connect", "destinationRoutingAddress=12", "30{a0{0403041021}}");
	both_ways("initialDP", 0,
		  str("serviceKey=128|%s=310-410-258|calledPartyBCDNumber=*21#,nai=0",
		      "locationInformation.cellGlobalIdOrServiceAreaIdOrLAI.laiFixedLength"),
		  "30{80020080 bf34{a3{81051300140102}} 9f3803812ab1}");
	both_ways("releaseCall", 22, "allCallSegments=16", "04028090");
	both_ways("releaseCall", 22, "allCallSegments=0x80a1aa", "040380a1aa");
	both_ways("informServiceCentre", 63, "mw-Status=mnrf-Set,9,length=16", "30{0303004040}");
}

TEST(ussd_text_picks_its_alphabet)
{
	encodes(USSD, "ussd-String=*100#", "30{04010f 0405aa180c3602}");
	both_ways(USSD, 60, "ussd-DataCodingScheme=15|ussd-String=@$_€",
		  "30{04010f 04050041645306}");
	encodes(USSD, "ussd-String=Я😀", "30{040148 0406042fd83dde00}");
	both_ways(USSD, 60, "ussd-DataCodingScheme=68|ussd-String=00ff", "30{040144 040200ff}");
	/* Seven spare bits, and a text whose own last character is there. */
	both_ways(USSD, 60, "ussd-DataCodingScheme=15|ussd-String=1234567",
		  "30{04010f 040731d98c56b3dd1a}");
	both_ways(USSD, 60, "ussd-DataCodingScheme=15|ussd-String=1234567\r",
		  "30{04010f 040831d98c56b3dd1a0d}");
	refused(USSD, "ussd-DataCodingScheme=15|ussd-String=Я",
		"ussd-String: GSM's 7-bit alphabet lacks one of its characters");
	refused(USSD, "ussd-String=\xc0\x80", "ussd-String: not UTF-8");
	refused(USSD, str("ussd-String=%s", repeated("a", 183)),
		"ussd-String: 161 octets are not from 1 to 160");
}

TEST(short_messages_are_packed)
{
	both_ways(MT, 44, MT_FIELDS DELIVER "more=true" DELIVER "originatorName=Bank" DELIVER
		  "protocol=0" DELIVER "coding=0" DELIVER "time=2026-12-20T09:30:05-03:30" DELIVER
		  "part.reference=7" DELIVER "part.number=2" DELIVER "part.of=3" DELIVER "text=hi",
		  "30{8500 8500 04{40 07d0c2b07b0d 00 00 62210290035049 09 050003070302 d069}}");
	both_ways("mo-forwardSM", 46, MT_FIELDS SUBMIT "statusReport=true" SUBMIT "reference=9"
		  SUBMIT "destination=123,nai=0" SUBMIT "protocol=0" SUBMIT "coding=8" SUBMIT
		  "validity=167" SUBMIT "part.reference=258" SUBMIT "part.number=1" SUBMIT
		  "part.of=2" SUBMIT "header=7000" SUBMIT "text=Я",
		  "30{8500 8500 04{71 09 038121f3 00 08 a7 0b 08 080401020201 7000 042f}}");
	/* A status report, and a message that is cut short. */
	both_ways(MT, 44, MT_FIELDS "|sm-RP-UI.octets=0601", "30{8500 8500 04020601}");
	both_ways(MT, 44, MT_FIELDS "|sm-RP-UI.octets=040b91", "30{8500 8500 0403040b91}");
	refused(MT, MT_FIELDS DELIVER "text=x", "sm-RP-UI.deliver.originator: missing");
	refused(MT, MT_FIELDS DELIVER "originator=1" DELIVER "time=today",
		"sm-RP-UI.deliver.time: expected a time such as 2026-12-20T09:30:00+01:00");
	refused(MT, str(MT_FIELDS DELIVER "originator=1" DELIVER "text=%s", repeated("€", 81)),
		"sm-RP-UI.deliver.text: too long");
}

static void splits(const char *text, const char *ends)
{
	struct map_sms_parts parts;
	static struct text seen;

	CHECK_EQ(0, map_sms_split(text, &parts));
	text_clear(&seen);
	text_add(&seen, "%u:", parts.coding);
	for (unsigned int i = 0; i < parts.count; i++)
		text_add(&seen, " %u", parts.ends[i]);
	check_string(ends, seen.s);
}

TEST(a_long_text_is_split_between_characters)
{
	static char endless[255 * 153 + 2];
	struct map_sms_parts parts;

	splits("", "0: 0");
	splits(repeated("a", 160), "0: 160");
	splits(repeated("a", 161), "0: 153 161");
	splits(repeated("{", 81), "0: 76 81");
	splits(repeated("Я", 70), "8: 140");
	splits(repeated("😀", 36), "8: 132 144");
	memset(endless, 'a', sizeof(endless) - 1);
	CHECK_EQ(-EMSGSIZE, map_sms_split(endless, &parts));
	CHECK_EQ(-EILSEQ, map_sms_split("\xff", &parts));
}

static void check_map_open(const char *destination, const char *origination, const char *contents)
{
	struct tcap_buf buf;
	struct bytes seen;
	const void *data;

	tcap_start(&buf, TCAP_BEGIN, 0);
	CHECK_EQ(0, map_put_opening(&buf, map_context_for(USSD), destination, origination));
	data = tcap_data(tcap_find(&buf, TCAP_REC_USER_INFO), &seen.len);
	memcpy(seen.data, data, seen.len);
	check_bytes(&seen, "28{060704000001010101 a0{a0{%s}}}", contents);
}

TEST(an_opening_has_its_references)
{
	struct tcap_buf buf;

	check_map_open("001010000000123,np=6", NULL, "8009 9600010100000021f3");
	check_map_open("12", "4477", "8002 9121 8103 914477");
	tcap_start(&buf, TCAP_BEGIN, 0);
	CHECK_EQ(0, map_put_opening(&buf, map_context("shortMsgGatewayContext-v1"), "1", NULL));
	CHECK(!tcap_next(&buf, NULL));
}

static const char *fallback(const char *proposed, struct tcap_msg msg, const char *offered)
{
	const struct map_context *next;
	struct tcap_buf event;

	tcap_start(&event, msg.type, 1);
	msg.head = sizeof(msg);
	event.msg = msg;
	if (offered)
		tcap_put_ident(&event, TCAP_REC_CONTEXT, &map_context(offered)->ident);
	next = map_fallback(map_context(proposed), &event);
	return next ? strrchr(next->name, '-') + 1 : "none";
}

TEST(fallback_only_goes_down)
{
	const struct tcap_msg refusal = { .type = TCAP_U_ABORT, .reason = TCAP_REASON_CONTEXT };
	struct tcap_msg abort = { .type = TCAP_P_ABORT, .reason = TCAP_REASON_CAUSE, .cause = 3 };

	check_string("v2", fallback("0.4.0.0.1.0.20.3", refusal, "0.4.0.0.1.0.20.2"));
	check_string("v1", fallback("0.4.0.0.1.0.25.3", refusal, "0.4.0.0.1.0.21.1"));
	check_string("v1", fallback("0.4.0.0.1.0.21.3", refusal, "0.4.0.0.1.0.21.1"));
	check_string("none", fallback("0.4.0.0.1.0.20.2", refusal, "0.4.0.0.1.0.20.2"));
	check_string("none", fallback("0.4.0.0.1.0.20.2", refusal, "0.4.0.0.1.0.20.3"));
	check_string("none", fallback("0.4.0.0.1.0.20.3", refusal, "0.4.0.0.1.0.1.2"));
	check_string("v1", fallback("0.4.0.0.1.0.20.3", abort, NULL));
	check_string("none", fallback("0.4.0.0.1.0.20.1", abort, NULL));
	check_string("none", fallback("0.4.0.0.1.0.29.3", abort, NULL));
	abort.cause = TCAP_ITU_RESOURCE_LIMITATION;
	check_string("none", fallback("0.4.0.0.1.0.20.3", abort, NULL));
	abort = (struct tcap_msg){ .type = TCAP_U_ABORT, .flags = TCAP_F_PORTION };
	check_string("none", fallback("0.4.0.0.1.0.20.3", abort, NULL));
}

TEST(segments_are_joined_until_there_is_no_room)
{
	const struct map_context *context = map_context("infoRetrievalContext");
	static struct map_value whole;
	static struct text text;
	int err = 0;

	map_start(&whole, TCAP_RESULT, "sendAuthenticationInfo");
	for (int i = 1; i <= 2; i++) {
		decoded(context, TCAP_RESULT, 56,
			bytes("a3{a0{30{04{0%d*16} 04{0%d*4} 04{0%d*8}}} 9e{0%d}}", i, i, i, i));
		CHECK_EQ(0, map_join(&whole, &value));
	}
	fields_text(&text, &whole, "|");
	CHECK(strstr(text.s, "tripletList.0.sres=01010101|") &&
	      strstr(text.s, "tripletList.1.sres=02020202|") &&
	      strstr(text.s, "|unknown-1=9e0101|unknown-2=9e0102|"));
	for (int i = 0; i < MAP_NODES_MAX && !err; i++)
		err = map_join(&whole, &value);
	CHECK_EQ(-EMSGSIZE, err);
}

TEST(a_user_adds_operations_and_fields)
{
	struct map_fault fault;

	CHECK_EQ(0, map_describe("\357\273\277family map # ours\r\n"
				 "sequence Mine like RoutingInfoForSM-Arg\r\n"
				 "  colour? P200 integer\r\n"
				 "operation " SRI " 45 in shortMsgGatewayContext\r\n"
				 "  argument Mine\r\n"
				 "family ours\ncontext plain 1 none\n"
				 "set Pair tag P18\n\ta 1 boolean\n\tb 2 ansi-digits\n"
				 "operation ask national:0x0301 in plain argument Pair", &fault));
	both_ways(SRI, 45, SRI_FIELDS "|colour=-129", "30{" SRI_OCTETS " df814802ff7f}");
	encodes("ask", "b=123,type=2|a=no", "f2{810100 8206020021032103}");
	CHECK_EQ(0, map_decode(&value, map_context("plain"), TCAP_INVOKE, TCAP_NATIONAL(0x0301),
			       "\xf2\x09\x82\x04\x01\x00\x21\x00\x81\x01\x01", 11));
	check_string("true", map_get(&value, "a"));
}

TEST(a_faulty_description_changes_nothing)
{
	static const char *const rows[][2] = {
		{ "sequence A\n x 1 Nothing",
		  "expected a type that is described above, not \"Nothing\"" },
		{ "sequence A\n x 1 A", "expected a type that is described above, not \"A\"" },
		{ "sequence A\n x y null", "expected a tag such as 3, P69 or -, not \"y\"" },
		{ "\nenum A b b", "b is there already" },
		{ "\nchoice A\n", "a choice needs an alternative" },
		{ "\noperation a 1", "an operation needs \"in\" and a context" },
		{ "\noperation a 1 in c class 5", "expected a number or a range within 1-4" },
		{ "\ntype A null x", "expected the end of the line, not \"x\"" },
		{ "\nsequnce A", "expected a statement, or an indented line, not \"sequnce\"" },
	};
	struct map_fault fault;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		CHECK_EQ(-EINVAL, map_describe(str("family f\ncontext c 1 1.2.3\n%s", rows[i][0]),
					       &fault));
		check_string(str("line 4: %s", rows[i][1]), fault.text);
		CHECK(!map_context("c"));
	}
	CHECK_EQ(-ENOSPC,
		 map_describe(str("type A null\n%s", repeated("type A A*\n", 17)), &fault));
	check_string("line 18: more than 16 types inside one another", fault.text);
}
