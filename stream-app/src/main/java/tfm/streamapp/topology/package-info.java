/** The Kafka Streams topology. It needs neither Quarkus nor a broker to run. */
@NullMarked
package tfm.streamapp.topology;

import org.jspecify.annotations.NullMarked;
