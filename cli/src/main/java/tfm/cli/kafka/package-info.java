/** The commands that work with a broker. They need only Kafka, not the services' HTTP. */
@NullMarked
package tfm.cli.kafka;

import org.jspecify.annotations.NullMarked;
