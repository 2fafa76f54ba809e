/** What the stream-app and the trainer share as Quarkus services. */
@NullMarked
package tfm.service;

import org.jspecify.annotations.NullMarked;
