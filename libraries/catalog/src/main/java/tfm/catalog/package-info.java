/** The product's place in Kafka: its topics, its client settings, and the compacted log of streams and models. */
@NullMarked
package tfm.catalog;

import org.jspecify.annotations.NullMarked;
