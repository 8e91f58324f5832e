#include "sim/cli/host.hpp"

#include "sim/cli/figures.hpp"
#include "sim/cli/resources.hpp"
#include "sim/parallel/threads.hpp"

namespace gossipsim {

Host::Host(const Catalog& types)
    : catalog(types), resources(resource_folder()), workers(on_threads), draw(draw_with_python) {}

}  // namespace gossipsim
