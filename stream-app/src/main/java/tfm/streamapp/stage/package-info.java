/** What all stages share: rejections, outputs, limits and meters. */
@NullMarked
package tfm.streamapp.stage;

import org.jspecify.annotations.NullMarked;
