#include "sim/engine/message_queue.hpp"

namespace gossipsim {

template class MessageQueue<Envelope<1>>;
template class MessageQueue<Envelope<2>>;
template class MessageQueue<Envelope<3>>;

}  // namespace gossipsim
