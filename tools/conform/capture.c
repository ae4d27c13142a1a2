// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <pcap/pcap.h>
#include <string.h>

#include "capture.h"
#include "util.h"

#define SNAPSHOT_LEN	262144

struct capture {
	const char	*path;
	pcap_t		*pcap;
	pcap_dumper_t	*dumper;
};

struct capture *capture_open(const char *path, int link_type)
{
	struct capture *capture = must(calloc(1, sizeof(*capture)));

	capture->path = path;
	capture->pcap = must(pcap_open_dead(link_type, SNAPSHOT_LEN));
	capture->dumper = pcap_dump_open(capture->pcap, path);
	if (capture->dumper)
		return capture;
	conform_error("%s", pcap_geterr(capture->pcap));
	pcap_close(capture->pcap);
	free(capture);
	return NULL;
}

void capture_frame(struct capture *capture, const void *frame, size_t len)
{
	struct pcap_pkthdr header = { .caplen = len, .len = len };

	gettimeofday(&header.ts, NULL);
	pcap_dump((u_char *)capture->dumper, &header, frame);
}

bool capture_close(struct capture *capture)
{
	bool ok = true;

	if (pcap_dump_flush(capture->dumper) || ferror(pcap_dump_file(capture->dumper)))
		ok = conform_error("%s: %s", capture->path, strerror(errno));
	pcap_dump_close(capture->dumper);
	pcap_close(capture->pcap);
	free(capture);
	return ok;
}
