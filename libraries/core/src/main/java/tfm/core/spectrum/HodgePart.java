package tfm.core.spectrum;

import java.util.Locale;

/** The three orthogonal parts of a signal on edges or higher simplices. */
public enum HodgePart {
    /** Circles the holes, with neither sources nor local swirls. Its eigenvalue is 0. */
    HARMONIC,
    /** Runs from sources to sinks, without swirls. On nodes, every mode that is not harmonic counts as this. */
    GRADIENT,
    /** Swirls around triangles, without sources or sinks. */
    CURL;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
