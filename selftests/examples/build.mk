# SPDX-License-Identifier: GPL-2.0

TESTS += $(B)/bin/examples-test-libtcap

# The program that libtcap(3) shows.
$(B)/bin/examples-test-libtcap: Documentation/man/libtcap.3 $(B)/lib/libtcap.a
	$(call step,CC)
	$(Q)sed '1,/^\.SH EXAMPLES/d' $< | sed '1,/^\.EX/d; /^\.EE/,$$d; s/\\&//; s/\\\(-\)/\1/g; s/\\e/\\/g' | \
		$(CC) $(USER_FLAGS) $(WARNINGS) -Werror -o $@ -xc - -xnone $(B)/lib/libtcap.a
