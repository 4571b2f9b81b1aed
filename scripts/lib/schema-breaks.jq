# Prints each way in which a contract's schema $new[0] breaks a program written for $old[0].

# What a schema says, as {at, is}: a place in the JSON, and one thing that is true there. References
# are followed, so a type may be renamed.
def facts($definitions; $at; $within):
  def inside($place): facts($definitions; $place; $within);
  objects | (
    (."$ref" | values | ltrimstr("#/definitions/") | select(IN($within[]) | not) as $name
      | $definitions[$name] | facts($definitions; $at; $within + [$name])),
    ((.allOf, .anyOf) | values[] | inside($at)),
    # A variant requires its own name, which is no field of the whole.
    (.oneOf | values[] | del(.required) | inside($at)),
    (.format as $format | [.type] | flatten[] | values
      | {$at, is: "of type \(if . == "null" then . else $format // . end)"}),
    (.enum | values[] | {$at, is: "allowed to be \(tojson)"}),
    (select(has("default")) | {$at, is: "\(.default | tojson) by default"}),
    (.required | values[] | {at: "\($at).\(.)", parent: $at, is: "required"}),
    (.properties | values | to_entries[] | "\($at).\(.key)" as $field
      | {at: $field, is: "defined"}, (.value | inside($field))),
    (.items | if type == "array" then to_entries[] | .key as $index | .value | inside("\($at)[\($index)]")
      else inside("\($at)[]") end)
  );

def facts_of(roots):
  [roots | to_entries[] | .key as $name | .value | facts(.definitions; $name; [])] | unique;
def messages: facts_of({instantiate, execute, query, migrate, sudo});
def responses: facts_of(.responses // {} | with_entries(.key |= "response.\(.)"));

def lost($before; $after): ($before - $after)[] | "\(.at) is no longer \(.is)";

($old[0] | [messages, responses]) as [$took, $gave]
| ($new[0] | [messages, responses]) as [$takes, $gives]
| lost($took | map(select(.is != "required")); $takes),
  # What is new may require what it likes, as no released program sends it.
  (($takes - $took)[] | select(.is == "required" and (.parent | IN($took[].at)))
    | "\(.at) is now required"),
  lost($gave | map(select(.is != "of type null")); $gives),
  (($gives - $gave)[] | select((.is | startswith("of type")) and (.at | IN($gave[].at)))
    | "\(.at) may now be \(.is)")
