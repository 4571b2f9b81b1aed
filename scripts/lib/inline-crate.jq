# Puts one crate's rustdoc JSON, $other[0], inside that of a crate which re-exports some of it.
#
# cargo-semver-checks sees one crate at a time, and takes an item that has moved to another for
# removed. In the result each `pub use` leads to the item itself, so every check still applies to it.

def rekey($by): with_entries(.key |= (tonumber + $by | tostring));
def above: [keys[] | tonumber] | (max // 0) + 1;

# Far above every id in use, as some ids are only referred to.
def free_id: [(.index | above), (.paths | above)] | max + 1000000;

# Within `inner`, every number is an id. Crate 0 is the crate itself, and stays so.
def renumber($ids; $crates):
  def crate: if . == 0 then . else . + $crates end;
  .index |= (rekey($ids) | map_values(
    .id += $ids | .crate_id |= crate | .links = {}
    | .inner |= walk(if type == "number" then . + $ids else . end)
    | if .inner.module then .inner.module.is_crate = false else . end))
  | .paths |= (rekey($ids) | map_values(.crate_id |= crate))
  | .external_crates |= rekey($crates);

def address: "\(.kind) \(.path | join("::"))";

free_id as $ids
| (.external_crates | above) as $crates
| ($other[0] | renumber($ids; $crates)) as $added
| ($added.paths | with_entries(select(.value.crate_id == 0) | {key: .value | address, value: .key | tonumber})) as $defined
| .paths as $paths
| .index |= map_values(
    if .inner.use.id and $paths[.inner.use.id | tostring]
    then .inner.use.id |= ($defined[$paths[tostring] | address] // .)
    else . end)
| .index += $added.index
| .paths += $added.paths
| .external_crates += $added.external_crates
