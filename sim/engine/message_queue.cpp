#include "sim/engine/message_queue.hpp"

namespace gossipsim {

template class MessageQueue<Envelope<1, 0>>;
template class MessageQueue<Envelope<1, 1>>;
template class MessageQueue<Envelope<1, 2>>;
template class MessageQueue<Envelope<2, 0>>;

}  // namespace gossipsim
