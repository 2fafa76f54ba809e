package tfm.streamapp.web;

import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.UriInfo;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.List;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import tfm.core.InputException;

/** Refuses a query parameter that its route does not have. The answer would otherwise pass for one to the question that was meant. */
public class QueryParameters {
    @ServerRequestFilter
    void check(ResourceInfo route, UriInfo address) {
        List<String> known = Arrays.stream(route.getResourceMethod().getParameters())
                .filter(parameter -> parameter.isAnnotationPresent(RestQuery.class))
                .map(Parameter::getName)
                .toList();
        for (String name : address.getQueryParameters().keySet()) {
            if (!known.contains(name)) {
                throw new InputException("'%s' is no parameter of this route, which takes %s"
                        .formatted(name, known.isEmpty() ? "none" : String.join(", ", known)));
            }
        }
    }
}
