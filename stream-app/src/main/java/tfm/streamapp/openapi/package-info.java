/** Completes the OpenAPI document that Quarkus makes of the routes' annotations. */
@NullMarked
package tfm.streamapp.openapi;

import org.jspecify.annotations.NullMarked;
