/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CONFORM_CONFORM_H
#define CONFORM_CONFORM_H

/*
 * "tcapctl conform": 0 if all passed, 1 if not, 2 if the input was wrong.
 * argv[0] is the object's name. "-j" may stand among the other arguments.
 */
int conform_main(int argc, char **argv);

#endif
