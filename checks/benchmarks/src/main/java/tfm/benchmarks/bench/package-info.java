/** What all measurements share: the product's launcher, the data, the models and the form of a figure. */
@NullMarked
package tfm.benchmarks.bench;

import org.jspecify.annotations.NullMarked;
