/** The REST API, and the routes behind the dashboard. */
@NullMarked
package tfm.streamapp.web;

import org.jspecify.annotations.NullMarked;
