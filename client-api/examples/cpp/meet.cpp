#include <algorithm>
#include <iostream>
#include <string>

#include "pims.hh"

static std::string str(const Pims::Text& text) {
  return {text.get_buffer(), text.get_buffer() + text.length()};
}

static void assign(Pims::Text& text, const std::string& utf8) {
  text.length(utf8.size());
  std::copy(utf8.begin(), utf8.end(), text.get_buffer());
}

static void show(const Pims::Batch& batch) {
  for (CORBA::ULong i = 0; i < batch.deliveries.length(); i++) {
    const Pims::Item& item = batch.deliveries[i];
    if (item._d() == Pims::ON_ENTER) std::cout << "I see " + str(item.enter().name) << std::endl;
  }
}

struct Listener : POA_Pims::Callback {
  void push(const Pims::Batch& waiting) override { show(waiting); }
  void ended(const Pims::Fault&) override {}
};

static void meet(Pims::Service_ptr service, Pims::Callback_ptr listener) {
  Pims::Hello hello{};
  hello.protocol = Pims::VERSION;
  hello.flush_ms = 100;
  Pims::Welcome_var welcome = service->connect(hello, listener);

  Pims::NewObjects objects;
  objects.length(1);
  assign(objects[0].name, "Zoë 🚀");
  objects[0].pos = {0, 0, 0};
  objects[0].with.aura.length(1);
  objects[0].with.aura[0] = 5;
  Pims::Ids_var ids;
  show(Pims::Batch_var(welcome->client->register_objects(objects, ids)));

  Pims::Pums pums;
  pums.length(1);
  pums[0].object_id = ids[0];
  pums[0].pos.length(1);
  pums[0].pos[0] = {-200, 0, 0};
  pums[0].teleport = false;
  show(Pims::Batch_var(welcome->client->move(pums)));

  std::cin.get();
  welcome->client->bye();
}

int main(int argc, char** argv) {
  CORBA::ORB_var orb = CORBA::ORB_init(argc, argv);
  Listener listener;
  int status = 1;
  try {
    CORBA::Object_var root = orb->resolve_initial_references("RootPOA");
    PortableServer::POA_var poa = PortableServer::POA::_narrow(root);
    PortableServer::POAManager_var(poa->the_POAManager())->activate();
    CORBA::Object_var server = orb->string_to_object(argc > 1 ? argv[1] : "corbaloc::127.0.0.1:7402/Pims");
    meet(Pims::Service_var(Pims::Service::_narrow(server)), Pims::Callback_var(listener._this()));
    status = 0;
  } catch (const Pims::Refused& refused) {
    std::cerr << "refused: " << str(refused.why.message) << '\n';
  } catch (const CORBA::Exception& failure) {
    std::cerr << "failed: " << failure._name() << '\n';
  }
  orb->destroy();
  return status;
}
