/** Feeds simulated traffic to a running stack, and tells what becomes of it. */
@NullMarked
package tfm.cli.demo;

import org.jspecify.annotations.NullMarked;
