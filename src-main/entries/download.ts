import { downloadElectron } from '../desktop/download';

void downloadElectron(process.argv[2]!, (news) => console.log(JSON.stringify(news)));
