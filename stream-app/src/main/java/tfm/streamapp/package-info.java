/** The Quarkus service around the topology: its settings, its life cycle and its health. */
@NullMarked
package tfm.streamapp;

import org.jspecify.annotations.NullMarked;
